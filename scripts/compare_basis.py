#!/usr/bin/env python3
"""Compare dimtex's canonical basis, and the time it takes, with those of odis.

    pip install odis-python
    scripts/compare_basis.py target/release/dimtex FOLDER

Both are timed for the basis alone, as the best of five runs: dimtex by benches/basis.rs, and odis
with the faster of its two calls. The exit status is 1 if a basis differs.
"""

import importlib
import json
import subprocess
import sys
import timeit
from pathlib import Path
from typing import Any

Basis = set[tuple[frozenset[int], frozenset[int]]]
# With so few concepts allowed, the JSON has no diagram.
LISTING = ["--format=json", "--set=show=implications", "--set=max-concepts=1"]
BENCH = ["cargo", "bench", "--quiet", "--features=internals", "--bench=basis", "--"]


def run(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout


def best_time(work: Any) -> float:
    return min(timeit.repeat(work, number=1, repeat=5))


def odis_context(binary: str, path: Path) -> Any:
    """dimtex reads the file, so that odis gets the same context from every format."""
    lines = run(binary, "draw", path, "--format=cxt").splitlines()
    objects, attributes = int(lines[2]), int(lines[3])
    context = importlib.import_module("odis").FormalContext()
    for attribute in range(attributes):
        context.add_attribute(str(attribute))
    for index, row in enumerate(lines[len(lines) - objects :]):
        context.add_object(str(index), [str(m) for m, mark in enumerate(row) if mark == "X"])
    return context


def main(binary: str, folder: Path) -> int:
    paths = sorted(path for path in folder.iterdir() if path.is_file())
    timed = run(*BENCH, *paths).splitlines()
    our_time, their_time = sum(float(line.split()[0]) for line in timed), 0.0
    count = differences = 0
    for path in paths:
        listing, context = run(binary, "draw", path, *LISTING), odis_context(binary, path)
        ours: Basis = {
            (frozenset(own["premise"]), frozenset(own["premise"] + own["conclusion"]))
            for own in json.loads(listing)["implications"]
        }
        theirs: Basis = {
            (frozenset(map(int, own.premise)), frozenset(map(int, own.conclusion)))
            for own in context.canonical_basis()
        }
        if ours != theirs:
            differences += 1
            print(f"{path.name}: {len(ours ^ theirs)} implications are in only one basis")
        count += len(ours)
        their_time += min(
            best_time(context.canonical_basis), best_time(context.canonical_basis_optimised)
        )
    print(f"{len(paths)} contexts, {count} implications, {differences} bases differ")
    print(f"dimtex {1000 * our_time:.2f} ms, odis {1000 * their_time:.2f} ms")
    return min(differences, 1)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2]).resolve()))
