"""What the measuring scripts share: the command, contexts as files, and tables in Markdown."""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Rows = Sequence[Sequence[bool]]
# A node on an edge has no clearance at all; this keeps a geometric mean finite.
LEAST_CLEARANCE = 0.01
# The room of a figure with a caption in a text block like that of LNCS.
PAGE = "width=122mm height=170mm"


@dataclass
class Dimtex:
    binary: Path

    def run(self, *arguments: str | Path) -> "subprocess.CompletedProcess[bytes]":
        return subprocess.run([self.binary, *arguments], capture_output=True, check=True)

    def figure(self, path: Path, options: str) -> Any:
        """The figure's JSON, with the further field `is_warned_of`."""
        ran = self.run("draw", path, "--format=json", *(f"--set={own}" for own in options.split()))
        return json.loads(ran.stdout) | {"is_warned_of": b"warning" in ran.stderr}

    def measure(self, points: Iterable[Sequence[float]], edges: Iterable[Sequence[int]]) -> Any:
        """What `dimtex inspect` says of any drawing."""
        nodes = [f"\\Node({i})({x:.9f},{y:.9f})" for i, (x, y) in enumerate(points)]
        lines = [f"\\Edge({a})({b})" for a, b in edges]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "drawing.tex"
            path.write_text("\n".join(["\\begin{diagram}", *nodes, *lines, "\\end{diagram}"]))
            return json.loads(self.run("inspect", path, "--json").stdout)[0]


def parser_for(description: str | None) -> argparse.ArgumentParser:
    """For a script that takes the binary and a folder of data files."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("dimtex", type=lambda text: Dimtex(Path(text).resolve()), metavar="BINARY")
    parser.add_argument("paths", type=files_in, metavar="FOLDER")
    return parser


def files_in(folder: str) -> list[Path]:
    return sorted(path.resolve() for path in Path(folder).iterdir() if path.is_file())


def points_of(figure: Any) -> list[tuple[float, float]]:
    return [(node["x"], node["y"]) for node in figure["nodes"]]


def printed_points_of(figure: Any) -> list[tuple[float, float]]:
    """The places of the nodes on paper, in millimetres."""
    width, height = figure["cell"]
    return [(x * width, y * height) for x, y in points_of(figure)]


def rows_of(figure: Any) -> list[list[bool]]:
    """The table: an object has the intent of the last node that holds it."""
    intents = {g: node["intent"] for node in figure["nodes"] for g in node["extent"]}
    return [[m in intents[g] for m in range(len(figure["attributes"]))] for g in sorted(intents)]


def write_context(
    path: Path, rows: Rows, objects: Sequence[str] = (), attributes: Sequence[str] = ()
) -> Path:
    objects = objects or [f"g{g}" for g in range(len(rows))]
    attributes = attributes or [f"m{m}" for m in range(len(rows[0]))]
    marks = ["".join("X" if has else "." for has in row) for row in rows]
    head = ["B", "", str(len(objects)), str(len(attributes)), ""]
    path.write_text("\n".join([*head, *objects, *attributes, *marks, ""]), encoding="utf-8")
    return path


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")
