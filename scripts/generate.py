#!/usr/bin/env python3
"""Fill a folder with seeded random contexts, with names of one to three words.

    scripts/generate.py FOLDER [--count 30] [--seed 0]

Four in five have 10 to 40 concepts, and the others up to 100. No weight was chosen on them.
"""

import argparse
import random
from pathlib import Path

from common import Rows, write_context

SYLLABLES = [
    start + vowel
    for start in ["b", "d", "k", "l", "m", "n", "r", "st", "t", "w"]
    for vowel in "aeiou"
]


def count_concepts(rows: Rows) -> int:
    intents = {frozenset(range(len(rows[0])))}
    for row in rows:
        intents |= {intent & {m for m, has in enumerate(row) if has} for intent in intents}
    return len(intents)


def random_rows(source: random.Random, concepts: range) -> Rows:
    while True:
        objects, attributes, density = (
            source.randint(5, 18),
            source.randint(4, 12),
            source.uniform(0.25, 0.55),
        )
        rows = [[source.random() < density for _ in range(attributes)] for _ in range(objects)]
        if count_concepts(rows) in concepts:
            return rows


def name(source: random.Random) -> str:
    words = range(source.choice([1, 1, 1, 2, 2, 3]))
    return " ".join("".join(source.choices(SYLLABLES, k=source.randint(2, 4))) for _ in words)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    source = random.Random(arguments.seed)
    for number in range(1, arguments.count + 1):
        rows = random_rows(source, range(10, 41) if number % 5 else range(41, 101))
        objects, attributes = [name(source).title() for _ in rows], [name(source) for _ in rows[0]]
        write_context(arguments.folder / f"random-{number}.cxt", rows, objects, attributes)


if __name__ == "__main__":
    main()
