"""The binary that the module is compared with, and tables that several tests use."""

import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = ROOT / "target/debug/dimtex"
LATTICES = ROOT / "examples/lattices"
PLANETS = LATTICES / "planets.csv"


def command(*arguments):
    """What the binary prints."""
    ran = subprocess.run([BINARY, *arguments], capture_output=True, check=False)
    assert ran.returncode == 0, ran.stderr.decode()
    return ran.stdout


def crosses(figure):
    """The attributes of each object, which are the intent of the least concept that holds it."""
    by_size = sorted(figure.concepts, key=lambda concept: -len(concept[0]))
    return {name: set(intent) for extent, intent in by_size for name in extent}


@pytest.fixture
def slow_table(tmp_path):
    """A file whose thorough layout outlasts any test, with its 512 concepts."""
    rows = [[f"g{g}", *("" if g == m else "x" for m in range(9))] for g in range(9)]
    path = tmp_path / "slow.csv"
    path.write_text("\n".join(map(",".join, [["", *(f"m{m}" for m in range(9))], *rows])))
    return path
