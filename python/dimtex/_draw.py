"""From a table or an order to a figure."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Mapping, Sized
from collections.abc import Set as AbstractSet
from typing import Any, Protocol

from . import _frames, _native, _options
from ._errors import unicode_checked, wrong_type
from ._figure import Figure, warn
from ._native import Error
from ._values import Names, cell, in_order, label, name

# The engine takes no larger order, and a generator of pairs might never end.
_MOST_PAIRS = 2_000_000
_MOST_ELEMENTS = 20_000


class DataFrame(Protocol):
    """What the frames of pandas and polars have in common, for a type checker."""

    @property
    def columns(self) -> Any: ...

    @property
    def shape(self) -> tuple[int, int]: ...


def draw(
    table: str | os.PathLike[str] | DataFrame | Mapping[Any, Iterable[object]],
    *,
    scales: Mapping[Any, str] | str | None = None,
    **options: object,
) -> Figure:
    r"""Draw the concept lattice of a table.

    Args:
        table: The path of a data file, a pandas or polars frame, or a mapping from each object to
            its attributes. A pandas index names the objects, unless it only counts.
        scales: For a many-valued table, the scale of each column that is to be used, such as
            `{"colour": "nominal", "price": "cheap: <1000, >=1000"}`. Or the `\scale` lines of a
            block, as one string.
        **options: The options of a block, with `_` for `-`: `labels="percent"`, `min_support=0.1`,
            `transpose=True`, `attributes=["fur", "swims"]`. `None` keeps the default.

    Raises:
        Error: If the table cannot be read or drawn, or an option is unknown.

    What the command would warn of goes through the module `warnings`.
    """
    with unicode_checked():
        block = _of_file(table) or _frames.read(table)
        namer = label if block else name
        block = block or _of_mapping(table)
        _options.apply(block, scales, options, namer)
        figure = block.draw()
    warn(figure.warnings())
    return Figure(figure)


def draw_order(
    pairs: Iterable[Iterable[object]] | str | os.PathLike[str] | DataFrame, **options: object
) -> Figure:
    """Draw the Hasse diagram of a finite order.

    Args:
        pairs: Pairs of a lower and an upper element. Those that follow from others may be left
            out, and `(a, a)` adds an element that is in no other pair. A path or a frame holds
            such pairs, or a square table.
        **options: As for `draw`.

    Raises:
        Error: If the pairs have a cycle, or an option is unknown.

    >>> figure = draw_order([("a", "b"), ("a", "c")])
    >>> figure.edges
    [(2, 0), (2, 1)]
    """
    with unicode_checked():
        block = _of_file(pairs) or _frames.read(pairs) or _of_pairs(pairs)
        _options.apply(block, None, {"order": True, **options}, name)
        figure = block.draw()
    warn(figure.warnings())
    return Figure(figure)


def _of_file(path: object) -> _native.Block | None:
    if isinstance(path, (str, os.PathLike)):
        return _native.Block.of_file(os.fsdecode(path))
    return None


def _is_collection(value: object) -> bool:
    """A string is none, because "ab" could be one name or two."""
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def _of_mapping(table: object) -> _native.Block:
    if not isinstance(table, Mapping):
        wanted = "the table must be a path, a pandas or polars DataFrame, or a mapping"
        raise wrong_type(wanted, table)
    objects, attributes = Names("object"), Names("attribute")
    return _native.Block.of_lists(
        [
            (objects(key), [attributes(own) for own in _attributes(key, value)])
            for key, value in table.items()
        ]
    )


def _attributes(key: object, value: Any) -> list[object]:
    """Those of one object: a collection of them, or a mapping that says of each if it holds."""
    hint = "a table of columns or of values must be a DataFrame"
    if not _is_collection(value):
        raise wrong_type(f"the attributes of {key!r} must be a list or a set", value)
    if hasattr(value, "items"):
        entries = [(own, cell(holds)) for own, holds in value.items()]
        if any(holds not in (None, False, True) for _, holds in entries):
            raise Error(f"the attributes of {key!r} have values other than True and False; {hint}")
        return [own for own, holds in entries if holds]
    members = in_order(value)
    if any(isinstance(cell(own), bool) for own in members):
        raise Error(f"{key!r} lists truth values, and not the names of attributes; {hint}")
    return members


def _of_pairs(pairs: Any) -> _native.Block:
    if not _is_collection(pairs) or isinstance(pairs, Mapping):
        raise wrong_type("an order must be given by pairs, a path or a DataFrame", pairs)
    elements, length = Names("element"), len(pairs) if isinstance(pairs, Sized) else 0
    named: list[tuple[str, str]] = []
    for pair in in_order(pairs) if isinstance(pairs, AbstractSet) else pairs:
        is_sequence = _is_collection(pair) and not isinstance(pair, (AbstractSet, Mapping))
        ends = list(itertools.islice(pair, 3)) if is_sequence else []
        if len(ends) != 2:
            raise wrong_type("each pair must be a lower and an upper element", pair)
        named.append((elements(ends[0]), elements(ends[1])))
        if max(len(named), length) > _MOST_PAIRS:
            raise Error(f"the order is given by more than {_MOST_PAIRS} pairs; its covers suffice")
        if len(elements) > _MOST_ELEMENTS:
            raise Error(f"the order has more than {_MOST_ELEMENTS} elements")
    return _native.Block.of_order(named)
