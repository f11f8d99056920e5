#!/usr/bin/env python3
"""Make the pictures of the README and the manual from their own examples: `make pictures`.

    scripts/pictures.py target/release/dimtex [NAME ...]

An image ![…](pictures/NAME.svg) shows what the example above it makes. A `latex` or `tera` example
is typeset, and a `console` example is run and must write NAME.svg. An image with a title,
![…](pictures/NAME.svg "TITLE"), shows a block with the title as its options, or the document in
examples/ that the title names. An image with neither repeats a picture from another page.

Examples may read the files in examples/, and use the README's block `planets`.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FOLDER = ROOT / "docs" / "pictures"
EXAMPLE_OR_IMAGE = re.compile(
    r"```(?P<language>latex|tera|console)\n(?P<text>.*?)```"
    r'|pictures/(?P<name>[\w-]+)\.svg(?: "(?P<title>[^"]*)")?',
    re.DOTALL,
)
PLANETS = re.compile(r"\\begin\{context\}\[name=planets\].*?\\end\{context\}", re.DOTALL)
STYLE = re.compile(r' style="([^"]*)"')
BEGIN = r"\begin{document}"
PREAMBLE = r"\documentclass{article}\usepackage{amssymb,booktabs,dimtex}"
# Crops the page to a body that is set as in an article. Floats stay where they are written.
CROPPED = r"""\usepackage{xcolor,varwidth}\usepackage[active,tightpage]{preview}
\setlength\PreviewBorder{2mm}\makeatletter
\renewenvironment{figure}[1][]{\par\medskip\def\@captype{figure}}{\par\medskip}\makeatother
\begin{document}\pagecolor{white}UNSEEN
\begin{preview}\begin{BOX}{\textwidth}BODY\end{BOX}\end{preview}\end{document}
"""


@dataclass
class Example:
    language: str
    text: str


def examples() -> Iterator[tuple[str, Example]]:
    """The name of each image, with the example that it shows."""
    for page in PAGES:
        last = None
        for found in EXAMPLE_OR_IMAGE.finditer(page.read_text(encoding="utf-8")):
            name, title = found["name"], found["title"]
            if title and title.endswith(".tex"):
                yield name, Example("document", title)
            elif title:
                yield name, Example("latex", block(title))
            elif name and last:
                yield name, last
            last = None if name else Example(found["language"], found["text"])


def block(options: str) -> str:
    return rf"\begin{{context}}[{options}]\end{{context}}"


def document(example: Example, folder: Path) -> str:
    text = example.text
    if example.language == "document":
        text = (folder / text).read_text(encoding="utf-8")
        return text.replace(BEGIN, BEGIN + r"\pagecolor{white}")
    if example.language == "tera":
        (folder / "own.tera").write_text(text, encoding="utf-8")
        text = block("from=planets, template=own.tera")
    preamble, _, body = text.removesuffix("\\end{document}\n").rpartition(BEGIN)
    planets = PLANETS.findall(PAGES[0].read_text(encoding="utf-8"))[0]
    is_text = re.search(r"\\caption|show=(implications|concepts|values)", body)
    page = CROPPED.replace("BOX", "minipage" if is_text else "varwidth")
    page = page.replace("UNSEEN", "" if "name=planets" in body else planets)
    return (preamble or PREAMBLE) + page.replace("BODY", body)


def compact(svg: str) -> str:
    """An SVG of pdftocairo in fewer bytes: rounded to 0.01 pt, and with each style written once."""

    def shorter(path: re.Match[str]) -> str:
        rounded = re.sub(r"\d+\.\d+", lambda number: f"{round(float(number[0]), 2):g}", path[0])
        return re.sub(r" ?([MLCZ]) ?", r"\1", rounded).replace(" -", "-")

    svg = re.sub(r' [dxy]="[^"]*"', shorter, svg)
    styles = list(dict.fromkeys(STYLE.findall(svg)))
    svg = STYLE.sub(lambda style: f' class="s{styles.index(style[1])}"', svg)
    sheet = "".join(f".s{number}{{{style}}}" for number, style in enumerate(styles))
    return svg.replace("<defs>", f"<style>{sheet}</style><defs>", 1)


def make(binary: Path, name: str, example: Example, folder: Path) -> str:
    shutil.copytree(ROOT / "examples", folder, dirs_exist_ok=True)
    if example.language == "console":
        lines = re.findall(r"^\$ dimtex (.*)", example.text, re.MULTILINE)
        commands = [[str(binary), *shlex.split(line)] for line in lines]
    else:
        (folder / "picture.tex").write_text(document(example, folder), encoding="utf-8")
        commands = [
            [str(binary), "picture.tex"],
            ["pdflatex", "-interaction=batchmode", "-halt-on-error", "picture.tex"],
            ["pdftocairo", "-svg", "picture.pdf", f"{name}.svg"],
        ]
    for command in commands:
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    svg = (folder / f"{name}.svg").read_text(encoding="utf-8")
    return svg if example.language == "console" else compact(svg)


def main(binary: Path, chosen: list[str]) -> None:
    sources = dict(examples())
    for name in chosen or sources:
        with tempfile.TemporaryDirectory() as folder:
            svg = make(binary, name, sources[name], Path(folder))
        (FOLDER / f"{name}.svg").write_text(svg, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
