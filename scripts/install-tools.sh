#!/bin/sh
# Installs what the tests need besides Rust, or says what is missing.
set -eu

packages="texlive-latex-recommended texlive-latex-extra texlive-pictures texlive-luatex
texlive-xetex texlive-fonts-recommended texlive-lang-spanish lmodern latexmk poppler-utils make python3-venv"

is_complete() {
    for program in pdflatex lualatex xelatex latexmk make pdftotext pdftocairo; do
        command -v "$program" >/dev/null || return 1
    done
    for file in tikz.sty beamer.cls subfiles.sty standalone.sty beamerposter.sty pzdr.tfm pcrr7t.tfm afterpackage.sty lmodern.sty luaotfload.sty spanish.ldf; do
        kpsewhich "$file" >/dev/null || return 1
    done
    python3 -c 'import ensurepip' 2>/dev/null
}

is_complete || sh "$(dirname "$0")/apt-install.sh" \
    "The tests need TeX Live with TikZ, beamer and latexmk, Poppler's tools, and Python 3." $packages

{ command -v chromium || [ -n "${CHROMIUM:-}" ]; } >/dev/null || sh "$(dirname "$0")/apt-install.sh" \
    "The tests of the editor need Chromium, on the PATH or named by CHROMIUM." chromium fonts-liberation
command -v npm >/dev/null || sh "$(dirname "$0")/apt-install.sh" \
    "The tests of the editor need Node.js 20.19 or later." nodejs npm
