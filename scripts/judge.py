#!/usr/bin/env python3
"""Measure how easily the labelled figures of a folder of contexts are read, in 122 mm by 170 mm.

    scripts/judge.py target/release/dimtex FOLDER [--seeds 3]

Run it before and after a change of weights. A difference within the range of the seeds is noise.
"""

import itertools
import math
import random
import statistics
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from common import (
    LEAST_CLEARANCE,
    PAGE,
    Dimtex,
    parser_for,
    print_head,
    print_row,
    printed_points_of,
    rows_of,
    write_context,
)

SIZES = {"up to 40 concepts": range(41), "41 to 100": range(41, 101)}


@dataclass
class Drawn:
    figure: Any
    # What `dimtex inspect` says of the drawing as printed.
    report: Any
    places: list[tuple[float, float]]

    def gap(self) -> float:
        lengths = (math.dist(self.places[a], self.places[b]) for a, b in self.figure["edges"])
        return float(max(self.report["clearance"], LEAST_CLEARANCE) * statistics.mean(lengths))

    def height(self) -> float:
        sides = [label["box"][side] for label in self.figure["labels"] for side in (1, 3)]
        heights = [y for _, y in self.places] + sides
        return float(max(heights) - min(heights))

    def far_labels(self) -> int:
        def distance(label: Any) -> float:
            (x, y), (left, bottom, right, top) = self.places[label["node"]], label["box"]
            return math.hypot(max(left - x, 0, x - right), max(bottom - y, 0, y - top))

        return sum(distance(label) > 10 for label in self.figure["labels"])


Measure = tuple[Callable[[Iterable[float]], float], Callable[[Drawn], float]]
MEASURES: dict[str, Measure] = {
    "figures": (sum, lambda _: 1),
    "figures with a warning": (sum, lambda own: own.figure["is_warned_of"]),
    "labels": (sum, lambda own: len(own.figure["labels"])),
    "labels on leaders": (sum, lambda own: sum(label["leader"] for label in own.figure["labels"])),
    "labels that mask an edge": (
        sum,
        lambda own: sum(one["masks"] for one in own.figure["labels"]),
    ),
    "labels over 10 mm from their node": (sum, Drawn.far_labels),
    "figures in less than 8 pt": (sum, lambda own: own.figure["font_size"] < 8),
    "figures with a radius under 0.6 mm": (sum, lambda own: own.figure["radius"] < 0.6),
    "mm from a node to the nearest other edge": (statistics.geometric_mean, Drawn.gap),
    "mean height in mm": (statistics.mean, Drawn.height),
    "crossings": (sum, lambda own: own.report["crossings"]),
    "slopes": (sum, lambda own: own.report["slopes"]),
}


def draw(dimtex: Dimtex, path: Path, seed: int) -> Drawn:
    figure = dimtex.figure(path, f"{PAGE} seed={seed}")
    places = printed_points_of(figure)
    return Drawn(figure, dimtex.measure(places, figure["edges"]), places)


def summary(measure: Measure, by_seed: list[list[Drawn]]) -> str:
    """The measure with the default seed, and in brackets its range over all seeds."""
    if not by_seed[0]:
        return ""
    total, value = measure
    values = [round(total(map(value, drawn)), 2) for drawn in by_seed]
    return f"{values[0]}" + (f" ({min(values)}–{max(values)})" if len(set(values)) > 1 else "")


def swaps_sides(dimtex: Dimtex, before: Any, source: random.Random) -> bool:
    """Whether one changed cross reverses more than a third of the pairs of nodes that stay."""
    rows = rows_of(before)
    source.choice(rows)[source.randrange(len(rows[0]))] ^= True
    with tempfile.TemporaryDirectory() as folder:
        path = write_context(
            Path(folder) / "changed.cxt", rows, before["objects"], before["attributes"]
        )
        after = dimtex.figure(path, PAGE)
    old, new = (
        {str(node["intent"]): node["x"] for node in own["nodes"]} for own in (before, after)
    )
    signs = [
        (old[a] - old[b]) * (new[a] - new[b])
        for a, b in itertools.combinations(old.keys() & new.keys(), 2)
    ]
    return 3 * sum(sign < 0 for sign in signs) > sum(sign != 0 for sign in signs)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    by_seed = [
        [draw(arguments.dimtex, path, seed) for path in arguments.paths]
        for seed in range(arguments.seeds)
    ]
    classes = [
        [[own for own in drawn if len(own.places) in size] for drawn in by_seed]
        for size in SIZES.values()
    ]
    print_head("", *SIZES)
    for name, measure in MEASURES.items():
        print_row(name, *(summary(measure, own) for own in classes))
    source = random.Random(0)
    swaps = [swaps_sides(arguments.dimtex, own.figure, source) for own in classes[0][0] * 2]
    print_row("changed crosses that swap the sides", f"{sum(swaps)} of {len(swaps)}", "")


if __name__ == "__main__":
    main()
