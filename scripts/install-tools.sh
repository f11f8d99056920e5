#!/bin/sh
# Installs what the tests need besides Rust, or says what is missing.
set -eu

packages="texlive-latex-recommended texlive-latex-extra texlive-pictures texlive-luatex
texlive-xetex texlive-fonts-recommended lmodern latexmk poppler-utils make python3-venv"

is_complete() {
    for program in pdflatex lualatex xelatex latexmk make pdftotext pdftocairo; do
        command -v "$program" >/dev/null || return 1
    done
    for file in tikz.sty beamer.cls subfiles.sty standalone.sty beamerposter.sty pzdr.tfm pcrr7t.tfm afterpackage.sty lmodern.sty luaotfload.sty; do
        kpsewhich "$file" >/dev/null || return 1
    done
    python3 -c 'import ensurepip' 2>/dev/null
}

is_complete && exit 0

as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo"
if ! command -v apt-get >/dev/null || ! command -v "${as_root:-true}" >/dev/null; then
    echo "The tests need TeX Live with TikZ, beamer and latexmk, Poppler's tools, and Python 3." >&2
    echo "Debian calls them:" $packages >&2
    exit 1
fi
$as_root apt-get update
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends $packages
