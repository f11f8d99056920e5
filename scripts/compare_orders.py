#!/usr/bin/env python3
"""Counts the crossings of orders on levels, beside those of Graphviz's `dot`.

Both draw the same seeded orders, and both drawings are measured with straight edges.
"""

import argparse
import itertools
import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import Dimtex, points_of, print_head, print_row

Pairs = list[tuple[int, int]]
SEEDS = range(100, 120)


def graded(widths: list[int], source: random.Random) -> Pairs:
    """Each element is above one to three on the level below."""
    starts = list(itertools.accumulate(widths, initial=0))
    levels = [range(start, end) for start, end in itertools.pairwise(starts)]
    return [
        (lower, upper)
        for below, above in itertools.pairwise(levels)
        for upper in above
        for lower in source.sample(below, source.randint(1, 3))
    ]


def by_chance(elements: int, source: random.Random) -> Pairs:
    pairs = itertools.combinations(range(elements), 2)
    return [pair for pair in pairs if source.random() < 4 / elements]


def kinds() -> Iterator[tuple[str, list[Pairs]]]:
    for widths in [4, 6, 6, 4], [4, 7, 9, 9, 7, 4]:
        yield f"graded, {sum(widths)} elements", [graded(widths, random.Random(n)) for n in SEEDS]
    for elements in 15, 30:
        yield f"random, {elements} elements", [by_chance(elements, random.Random(n)) for n in SEEDS]


def digraph(pairs: Pairs) -> str:
    edges = "".join(f"v{lower} -> v{upper};" for lower, upper in pairs)
    return f"digraph {{ rankdir=BT; node [shape=plain]; {edges} }}"


def crossings(dimtex: Dimtex, pairs: Pairs) -> tuple[int, int]:
    """Those of dimtex, and those of `dot` for the same covers."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "order.dot"
        path.write_text(digraph(pairs))
        figure = dimtex.figure(path, "")
    edges = figure["edges"]
    plain = subprocess.check_output(["dot", "-Tplain"], input=digraph(edges), text=True)
    rows = [line.split() for line in plain.splitlines() if line.startswith("node")]
    places = {int(row[1][1:]): (float(row[2]), float(row[3])) for row in rows}
    theirs = [places[node] for node in range(len(figure["nodes"]))]
    own, other = (dimtex.measure(points, edges) for points in (points_of(figure), theirs))
    return own["crossings"], other["crossings"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dimtex", type=lambda text: Dimtex(Path(text).resolve()), metavar="BINARY")
    dimtex = parser.parse_args().dimtex
    print_head(f"{len(SEEDS)} orders each", "crossings", "with `dot`", "fewer in", "more in")
    for name, orders in kinds():
        counts = [crossings(dimtex, pairs) for pairs in orders]
        print_row(
            name,
            *map(sum, zip(*counts, strict=True)),
            sum(own < other for own, other in counts),
            sum(own > other for own, other in counts),
        )


if __name__ == "__main__":
    main()
