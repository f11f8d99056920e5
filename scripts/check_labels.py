#!/usr/bin/env python3
"""Typeset each context of a folder in an LNCS text block, and see whether a name touches anything.

    scripts/check_labels.py target/release/dimtex FOLDER [--options nested]

Each page is made twice, with only its text and with only its lines, and the two images are laid
over each other. Figures that dimtex warns about are counted apart. TEXINPUTS may lead to fca.sty.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from common import Dimtex, parser_for

LAYERS = ["draw opacity=0, fill opacity=0, text opacity=1", "text opacity=0"]
PAPER = r"""\documentclass{article}
\usepackage[paperwidth=132mm, paperheight=203mm, textwidth=122mm, textheight=193mm]{geometry}
\usepackage{dimtex}\pagestyle{empty}
\begin{document}\tikzset{every picture/.style={LAYER}}\noindent
\begin{context}[file=FILE, OPTIONS]\end{context}
\end{document}
"""
IS_INK = bytes(grey < 160 for grey in range(256))


def run(folder: Path, *command: str | Path) -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run(command, cwd=folder, capture_output=True, check=True)


def verdict(dimtex: Dimtex, path: Path, options: str) -> str:
    inks = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / f"data{path.suffix}").write_bytes(path.read_bytes())
        for layer in LAYERS:
            source = PAPER.replace("LAYER", layer).replace("FILE", f"data{path.suffix}")
            (folder / "paper.tex").write_text(source.replace("OPTIONS", options))
            if b"warning" in run(folder, dimtex.binary, "paper.tex").stderr:
                return "warned of"
            if b"Overfull" in run(folder, "pdflatex", "-halt-on-error", "paper.tex").stdout:
                return "too large"
            pixels = run(folder, "pdftoppm", "-gray", "-r", "400", "paper.pdf").stdout.split(
                b"\n", 3
            )[3]
            inks.append(int.from_bytes(pixels.translate(IS_INK)))
    return "blank" if not all(inks) else "touching" if inks[0] & inks[1] else "clean"


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--options", default="")
    arguments = parser.parse_args()
    found: dict[str, list[str]] = {"clean": [], "warned of": []}
    for path in arguments.paths:
        found.setdefault(verdict(arguments.dimtex, path, arguments.options), []).append(path.stem)
    for name, stems in found.items():
        print(f"{name}: {len(stems)}", *([] if name == "clean" else stems))
    sys.exit(len(found) > 2)


if __name__ == "__main__":
    main()
