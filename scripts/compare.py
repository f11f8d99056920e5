#!/usr/bin/env python3
"""Compare dimtex's layouts and speed with those of odis, on a folder of contexts.

    pip install odis-python
    scripts/compare.py target/release/dimtex FOLDER

Every drawing, odis's too, is measured by `dimtex inspect`. Clearance, crossings (plus one) and
slopes are geometric means of the ratios to odis's default. dimtex is timed as a whole process,
odis only for its drawing call.
"""

import argparse
import importlib
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

METHODS = [
    "",
    "effort=quick",
    "effort=thorough",
    "grid=off",
    "layout=dimdraw",
    "layout=fdp",
    "layout=fdp grid=off",
    "layout=fdp additive=attributes grid=off",
]
# A node on an edge has no clearance at all; this keeps the mean finite.
LEAST_CLEARANCE = 0.01


@dataclass
class Drawing:
    points: Sequence[Sequence[float]]
    edges: Sequence[Sequence[int]]
    seconds: float


@dataclass
class Dimtex:
    binary: Path

    def json(self, *arguments: str | Path) -> Any:
        return json.loads(
            subprocess.run([self.binary, *arguments], capture_output=True, check=True).stdout
        )

    def figure(self, path: Path, options: str) -> Any:
        settings = [f"--set={option}" for option in ["labels=none", *options.split()]]
        return self.json("draw", path, "--format=json", *settings)

    def draw(self, options: str, path: Path) -> Drawing:
        start = time.perf_counter()
        figure = self.figure(path, options)
        seconds = time.perf_counter() - start
        return Drawing(
            [(node["x"], node["y"]) for node in figure["nodes"]], figure["edges"], seconds
        )

    def measure(self, drawing: Drawing) -> Any:
        nodes = [f"\\Node({i})({x:.9f},{y:.9f})" for i, (x, y) in enumerate(drawing.points)]
        edges = [f"\\Edge({a})({b})" for a, b in drawing.edges]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "drawing.tex"
            path.write_text("\n".join(["\\begin{diagram}", *nodes, *edges, "\\end{diagram}"]))
            return self.json("inspect", path, "--json")[0]


def draw_with_odis(dimtex: Dimtex, budget_ms: int, path: Path) -> Drawing:
    """dimtex reads the file, so that odis gets the same context from every format."""
    figure = dimtex.figure(path, "layout=dimdraw effort=quick")
    context = importlib.import_module("odis").FormalContext()
    for attribute in range(len(figure["attributes"])):
        context.add_attribute(str(attribute))
    for index in range(len(figure["objects"])):
        least = [node for node in figure["nodes"] if index in node["extent"]][-1]
        context.add_object(str(index), [str(attribute) for attribute in least["intent"]])
    start = time.perf_counter()
    drawn = context.draw("dimflux", timeout_ms=budget_ms)
    return Drawing(drawn.coordinates, drawn.edges, time.perf_counter() - start)


def ratio(reports: list[Any], base: list[Any], value: Callable[[Any], float]) -> str:
    ratios = (value(ours) / value(theirs) for ours, theirs in zip(reports, base, strict=True))
    return f"{statistics.geometric_mean(ratios):.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", type=Path)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    dimtex = Dimtex(arguments.binary.resolve())
    paths = sorted(path for path in arguments.folder.iterdir() if path.is_file())

    tools: dict[str, Callable[[Path], Drawing]] = {
        "odis, default": partial(draw_with_odis, dimtex, 1000),
        "odis, fastest": partial(draw_with_odis, dimtex, 0),
    }
    for options in METHODS:
        tools[f"`{options}`" if options else "dimtex, default"] = partial(dimtex.draw, options)

    print("| method | clearance | crossings | slopes | node on an edge | seconds |")
    print("|---|---|---|---|---|---|")
    base: list[Any] = []
    for name, draw in tools.items():
        drawings = [draw(path) for path in paths]
        reports = [dimtex.measure(drawing) for drawing in drawings]
        base = base or reports
        cells = [
            name,
            ratio(reports, base, lambda report: max(report["clearance"], LEAST_CLEARANCE)),
            ratio(reports, base, lambda report: report["crossings"] + 1),
            ratio(reports, base, lambda report: max(report["slopes"], 1)),
            str(sum(report["clearance"] < 1e-6 for report in reports)),
            f"{sum(drawing.seconds for drawing in drawings):.2f}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
