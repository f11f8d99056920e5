#!/usr/bin/env python3
"""Time whole runs on generated input, up to the largest that dimtex takes. It needs GNU time.

scripts/time_runs.py target/release/dimtex
"""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import Rows, print_head, print_row, write_context


def random_rows(objects: int, attributes: int) -> Rows:
    source = random.Random(1)
    return [[source.random() < 0.4 for _ in range(attributes)] for _ in range(objects)]


def square(size: int, below: bool, on: bool, above: bool) -> Rows:
    return [[on if g == m else above if g < m else below for m in range(size)] for g in range(size)]


HIGHEST = "--set=max-concepts=20000"
CASES: dict[str, tuple[Rows, list[str]]] = {
    "a random table of 10 by 8": (random_rows(10, 8), []),
    "one of 36 by 20": (random_rows(36, 20), []),
    "one of 10,000 by 12, with `min-support=0.25`": (
        random_rows(10_000, 12),
        ["--set=min-support=0.25"],
    ),
    "a chain of 1000": (square(1000, False, True, True), []),
    "the 12-cube, with `max-concepts` raised": (square(12, True, False, True), [HIGHEST]),
}


def report(name: str, *command: str | Path) -> None:
    start = time.perf_counter()
    ran = subprocess.run(["time", "--format=%M", *command], capture_output=True, check=False)
    seconds = f"{time.perf_counter() - start:.2f}" + (", refused" if ran.returncode else "")
    print_row(name, seconds, f"{int(ran.stderr.split()[-1]) // 1024} MB")


def main(binary: Path, folder: Path) -> None:
    print_head("input", "seconds", "peak memory")
    blocks = [
        f"\\begin{{context}}\\att{{m}}\\obj{{.}}{{g{at}}}\\end{{context}}\n" for at in range(50)
    ]
    (folder / "paper.tex").write_text("\\usepackage{dimtex}" + "".join(blocks))
    subprocess.run([binary, folder / "paper.tex"], capture_output=True, check=True)
    report("a document of 50 unchanged figures", binary, folder / "paper.tex")
    (folder / "data.csv").write_text(",v,w\n" + "".join(f"g{g},a{g},b\n" for g in range(990)))
    report(
        "a nominal scale of 990 values", binary, "draw", folder / "data.csv", "--set=scale=nominal"
    )
    for name, (rows, flags) in CASES.items():
        report(name, binary, "draw", write_context(folder / "data.cxt", rows), *flags)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]).resolve(), Path(temporary))
