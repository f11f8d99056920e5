#!/usr/bin/env python3
"""Compare dimtex's layouts and speed with those of odis, on a folder of contexts.

    pip install odis-python
    scripts/compare.py target/release/dimtex FOLDER [--default]

The row "dimtex with labels" is the finished figure as it prints in 122 mm by 170 mm. The rows after
it are layouts without labels, in cells, and `--default` leaves those out.

Every drawing, odis's too, is measured by `dimtex inspect`. Clearance, crossings (plus one) and
slopes are geometric means of the ratios to odis's default. dimtex is timed as a whole process,
odis only for its drawing call. odis ends its search by the clock, so use an idle machine.
"""

import importlib
import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from common import (
    LEAST_CLEARANCE,
    PAGE,
    Dimtex,
    parser_for,
    points_of,
    print_head,
    print_row,
    printed_points_of,
    rows_of,
)

METHODS = [
    "layout=dimflux",
    "effort=quick",
    "effort=thorough",
    "grid=off",
    "layout=dimdraw",
    "layout=fdp",
    "layout=fdp additive=attributes grid=off",
]
SIZES = {"up to 20": range(21), "21 to 40": range(21, 41), "over 40": range(41, 20_001)}


@dataclass
class Drawing:
    points: Sequence[Sequence[float]]
    edges: Sequence[Sequence[int]]
    seconds: float


def draw_with_labels(dimtex: Dimtex, path: Path) -> Drawing:
    start = time.perf_counter()
    figure = dimtex.figure(path, PAGE)
    return Drawing(printed_points_of(figure), figure["edges"], time.perf_counter() - start)


def draw_without_labels(dimtex: Dimtex, options: str, path: Path) -> Drawing:
    start = time.perf_counter()
    figure = dimtex.figure(path, f"labels=none {options}")
    return Drawing(points_of(figure), figure["edges"], time.perf_counter() - start)


def draw_with_odis(dimtex: Dimtex, budget_ms: int, path: Path) -> Drawing:
    """dimtex reads the file, so that odis gets the same context from every format."""
    figure = dimtex.figure(path, "labels=none layout=dimdraw effort=quick")
    context = importlib.import_module("odis").FormalContext()
    for attribute in range(len(figure["attributes"])):
        context.add_attribute(str(attribute))
    for index, row in enumerate(rows_of(figure)):
        context.add_object(str(index), [str(m) for m, has in enumerate(row) if has])
    start = time.perf_counter()
    drawn = context.draw("dimflux", timeout_ms=budget_ms)
    return Drawing(drawn.coordinates, drawn.edges, time.perf_counter() - start)


def ratio(reports: list[Any], base: list[Any], value: Callable[[Any], float]) -> str:
    ratios = (value(ours) / value(theirs) for ours, theirs in zip(reports, base, strict=True))
    return f"{statistics.geometric_mean(ratios):.2f}"


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--default", action="store_true")
    arguments = parser.parse_args()
    dimtex = arguments.dimtex
    tools: dict[str, Callable[[Path], Drawing]] = {
        "odis, default": partial(draw_with_odis, dimtex, 1000),
        "odis, fastest": partial(draw_with_odis, dimtex, 0),
        "dimtex with labels": partial(draw_with_labels, dimtex),
    }
    for options in [] if arguments.default else METHODS:
        tools[f"`{options}`"] = partial(draw_without_labels, dimtex, options)

    counts = ["node on an edge", "fewer crossings in", "more in"]
    print_head("method", "clearance", "crossings", "slopes", *counts, *SIZES)
    base: list[Any] = []
    for name, draw in tools.items():
        drawings = [draw(path) for path in arguments.paths]
        reports = [dimtex.measure(own.points, own.edges) for own in drawings]
        base = base or reports
        excess = [
            ours["crossings"] - theirs["crossings"]
            for ours, theirs in zip(reports, base, strict=True)
        ]
        times = [
            [own.seconds for own in drawings if len(own.points) in size] for size in SIZES.values()
        ]
        print_row(
            name,
            ratio(reports, base, lambda report: max(report["clearance"], LEAST_CLEARANCE)),
            ratio(reports, base, lambda report: report["crossings"] + 1),
            ratio(reports, base, lambda report: max(report["slopes"], 1)),
            sum(report["clearance"] < 1e-6 for report in reports),
            sum(own < 0 for own in excess),
            sum(own > 0 for own in excess),
            *(f"{1000 * statistics.median(own):.0f} ms" if own else "" for own in times),
        )


if __name__ == "__main__":
    main()
