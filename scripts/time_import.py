#!/usr/bin/env python3
"""Time `import dimtex`, and the start of the wheel's command, each in new processes.

scripts/time_import.py VENV, where the wheel is installed in that virtual environment
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

from common import print_head, print_row

RUNS = 50
STOPWATCH = """
import time
start = time.perf_counter()
{}
print(time.perf_counter() - start)
"""


def seconds_of(python: Path, statement: str) -> float:
    command: list[str | Path] = [python, "-I", "-c", STOPWATCH.format(statement)]
    return float(subprocess.run(command, capture_output=True, check=True).stdout)


def process_seconds(*command: str | Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, capture_output=True, check=True)
    return time.perf_counter() - start


def report(name: str, seconds: list[float]) -> None:
    print_row(name, *(f"{1000 * pick(seconds):.0f} ms" for pick in (statistics.median, max)))


def main(programs: Path) -> None:
    python, runs = programs / "python", range(RUNS)
    print_head("what", "median", "slowest")
    for statement in ["import dimtex", "from dimtex import draw"]:
        report(f"`{statement}`", [seconds_of(python, statement) for _ in runs])
    report("`dimtex --version`", [process_seconds(programs / "dimtex", "--version") for _ in runs])
    report("`python -c pass`", [process_seconds(python, "-c", "pass") for _ in runs])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "bin")
