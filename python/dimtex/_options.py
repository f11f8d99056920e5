"""Keywords and scales, written as a block has them."""

from __future__ import annotations

import numbers
import os
import re
from collections.abc import Callable, Iterable, Mapping

from . import _native
from ._errors import wrong_type
from ._values import cell, in_order


def apply(
    block: _native.Block,
    scales: object,
    options: Mapping[str, object],
    name: Callable[[object], str],
) -> None:
    """Give the block its scales and options. `name` says what a row or a column is called."""
    for key, value in options.items():
        text = None if value is None else _text(key, value, name)
        # These two lists are empty by default, and a block has no way to say so.
        if text is not None and not (text == "{}" and key in ("cross", "missing")):
            block.set(key.replace("_", "-"), text)
    if isinstance(scales, str):
        block.scale_lines(scales)
    elif isinstance(scales, Mapping):
        for column, scale in scales.items():
            if not isinstance(scale, str):
                raise wrong_type(f'the scale of {column!r} must be text such as "nominal"', scale)
            block.scale(name(column), scale)
    elif scales is not None:
        raise wrong_type("`scales` must map columns to their scales", scales)


def _text(key: str, value: object, name: Callable[[object], str]) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Iterable) and not isinstance(value, (bytes, Mapping)):
        return "{" + ", ".join(_entry(name(own)) for own in in_order(value)) + "}"
    plain = cell(value)
    if isinstance(plain, bool):
        return "on" if plain else "off"
    if isinstance(value, numbers.Number):
        return str(value)
    raise wrong_type(f"`{key}` takes text, a number, a truth value or a list", value)


def _entry(text: str) -> str:
    """One name of a list, in braces that none of its own characters can end."""
    depth = 0
    for brace in re.findall("[{}]", text):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            break
    if depth or text.startswith("{"):
        text = re.sub("[{}]", r"\\\g<0>", text)
    return "{" + " ".join(text.split()) + " }"
