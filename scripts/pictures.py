#!/usr/bin/env python3
"""Typeset the pictures of the README and the manual: `make pictures`.

Each is the README's first block. The title of the Markdown image gives the options to add and,
after a `;`, the touch-ups: ![…](pictures/NAME.svg "labels=none; \\highlight{top}")
A title that begins with `!` is a block of its own, and may read the files of examples/lattices.
One that begins with `=` names a document in examples/, whose only page is the picture.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
IMAGE = re.compile(r'pictures/([\w-]+)\.svg "([^";]*);?([^"]*)"')
TABLE = re.compile(r"\\begin\{context\}\[.*?\](.*?)\\end\{context\}", re.DOTALL)
BEGIN = r"\begin{document}"
PREAMBLE = r"\documentclass[border=2mm]{standalone}\usepackage{xcolor,dimtex}\pagecolor{white}"


def document(options: str, table: str, touch_ups: str) -> str:
    if options.startswith("="):
        example = (ROOT / "examples" / f"{options[1:]}.tex").read_text(encoding="utf-8")
        return example.replace(BEGIN, BEGIN + r"\pagecolor{white}")
    rest = options[1:] if options.startswith("!") else f"[{options}]{table}{touch_ups}"
    return f"{PREAMBLE}{BEGIN}\\begin{{context}}{rest}\\end{{context}}\\end{{document}}\n"


def typeset(binary: Path, source: str, picture: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "picture.tex").write_text(source, encoding="utf-8")
        shutil.copytree(ROOT / "examples" / "lattices", Path(folder) / "lattices")
        commands: list[list[str | Path]] = [
            [binary, "picture.tex"],
            ["pdflatex", "-interaction=batchmode", "-halt-on-error", "picture.tex"],
            ["pdftocairo", "-svg", "picture.pdf", picture],
        ]
        for command in commands:
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def main(binary: Path) -> None:
    pages = [
        path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    ]
    table = TABLE.findall(pages[0])[0]
    folder = ROOT / "docs" / "pictures"
    folder.mkdir(exist_ok=True)
    for name, options, touch_ups in IMAGE.findall("".join(pages)):
        typeset(binary, document(options, table, touch_ups), folder / f"{name}.svg")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
