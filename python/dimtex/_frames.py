"""Data frames of pandas and polars. Neither is imported: whoever has such a frame has done that."""

from __future__ import annotations

import datetime
import math
import sys
from typing import Any

from . import _native
from ._values import Cell, cell, label, name

# From here on, floats are too far apart to have been integers.
_EXACT_FLOATS = 2**53


def read(table: object) -> _native.Block | None:
    """The block for a frame, or None for anything else."""
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if pandas and isinstance(table, pandas.DataFrame):
        return _of_pandas(table)
    if polars and isinstance(table, polars.DataFrame):
        return _of_polars(table, polars)
    return None


def _of_pandas(table: Any) -> _native.Block:
    frame = _native.Frame(*table.shape)
    index = table.index
    if index.nlevels > 1:
        levels = [_cells(_pandas_values(index.get_level_values(at))) for at in range(index.nlevels)]
        names: list[Cell] = [label(parts) for parts in zip(*levels)]
    else:
        names = _cells([label(own) if type(own) is tuple else own for own in _pandas_values(index)])
    frame.index(label(tuple(index.names)), names)
    for head, (_, column) in zip(_cells([_head(own) for own in table.columns]), table.items()):
        order = []
        if column.dtype.name == "category" and column.cat.ordered:
            order = [name(own) for own in _cells(_pandas_values(column.cat.categories))]
        frame.column(name(head), _cells(_pandas_values(column)), order)
    return frame.block()


def _head(value: object) -> object:
    return label(value) if isinstance(value, tuple) else value


def _pandas_values(column: Any) -> list[Any]:
    if column.dtype.name == "category":
        categories = [*_cells(_pandas_values(column.dtype.categories)), None]
        return [categories[code] for code in column.array.codes.tolist()]
    if column.dtype.kind == "f" and getattr(column.dtype, "itemsize", 8) < 8:
        # As numpy's own scalars, short floats keep the digits that they print with.
        return list(column.to_numpy(f"f{column.dtype.itemsize}", na_value=float("nan")))
    values: list[Any] = column.tolist()
    if column.dtype.kind == "f" and column.hasnans:
        return _whole_again(values)
    return values


def _whole_again(values: list[Any]) -> list[Any]:
    """One missing value turns a column of integers into floats in pandas. This undoes that."""
    cells = [cell(own) for own in values]
    floats = (own for own in cells if isinstance(own, float))
    if all(own.is_integer() and abs(own) <= _EXACT_FLOATS for own in floats):
        return [None if own is None else int(own) for own in cells]
    return cells


def _of_polars(table: Any, polars: Any) -> _native.Block:
    frame = _native.Frame(*table.shape)
    for column in table.get_columns():
        order = list(column.dtype.categories) if column.dtype == polars.Enum else []
        if column.dtype == polars.Float32:
            # By way of text, a short float keeps the digits that it prints with.
            values = column.cast(polars.String).cast(polars.Float64).to_list()
        else:
            values = column.to_list()
        frame.column(column.name, _cells(values), order)
    return frame.block()


def _cells(values: list[Any]) -> list[Cell]:
    """The cells of one column. Timestamps that are all at midnight are days."""
    kinds = set(map(type, values))
    if kinds <= {bool, str, type(None)}:
        return values
    if kinds == {int} and max(map(abs, values)) <= _EXACT_FLOATS:
        return values
    if kinds == {float}:
        return [None if math.isnan(own) else own for own in values]
    cells = [cell(own) for own in values]
    if any(issubclass(kind, datetime.datetime) for kind in kinds):
        texts = [own for own in cells if own is not None]
        if all(isinstance(own, str) and own[10:] == " 00:00:00" for own in texts):
            return [None if own is None else str(own)[:10] for own in cells]
    return cells
