#!/usr/bin/env python3
"""Copy a WebAssembly module without what only wasm-bindgen's command would read.

    scripts/trim_wasm.py MODULE COPY

The readers of workbooks depend on wasm-bindgen, which describes all of JavaScript in a custom
section and in thousands of exports. The editor uses none of that.
"""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

CUSTOM, EXPORTS = 0, 7
HEADER_LENGTH = 8


def read_number(stream: io.BytesIO) -> int:
    [byte] = stream.read(1)
    return byte if byte < 128 else byte - 128 + 128 * read_number(stream)


def number(value: int) -> bytes:
    return bytes([value]) if value < 128 else bytes([value % 128 + 128]) + number(value // 128)


def own_exports(section: bytes) -> Iterator[bytes]:
    stream = io.BytesIO(section)
    for _ in range(read_number(stream)):
        name = stream.read(read_number(stream))
        kind, index = stream.read(1), read_number(stream)
        if not name.startswith(b"__"):
            yield number(len(name)) + name + kind + number(index)


def trimmed(module: bytes) -> Iterator[bytes]:
    stream = io.BytesIO(module)
    yield stream.read(HEADER_LENGTH)
    while kind := stream.read(1):
        section = stream.read(read_number(stream))
        if kind[0] == EXPORTS:
            exports = list(own_exports(section))
            section = number(len(exports)) + b"".join(exports)
        if kind[0] != CUSTOM:
            yield kind + number(len(section)) + section


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(b"".join(trimmed(Path(sys.argv[1]).read_bytes())))
