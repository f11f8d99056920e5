"""Python's values as cells and as names."""

from __future__ import annotations

import datetime
import enum
import math
import numbers
import sys
from collections.abc import Set as AbstractSet
from decimal import Decimal
from typing import Any, Union

from ._native import Error

Cell = Union[None, bool, str, int, float, Decimal]

# Python refuses to write an integer of more than 4300 digits. A Decimal has no such limit.
_LONG_INTEGER = 10**1000


def cell(value: Any) -> Cell:
    """The value as the engine takes it. Dates and times become ISO text, which has one reading."""
    if value is None or type(value) in (bool, str):
        return value  # type: ignore[no-any-return]
    if isinstance(value, enum.Enum):
        return str(value.name)
    if isinstance(value, str):
        return str(value)
    if isinstance(value, float):
        return None if math.isnan(value) else float(value)
    if isinstance(value, int):
        return int(value) if abs(value) < _LONG_INTEGER else Decimal(value)
    if isinstance(value, Decimal):
        return None if value.is_nan() else value
    pandas, numpy = sys.modules.get("pandas"), sys.modules.get("numpy")
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return None
    if numpy and isinstance(value, (numpy.generic, numpy.ndarray)):
        return _of_numpy(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return _duration(value)
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, (list, tuple, AbstractSet)):
        return ", ".join(_quoted(item) for item in _items(value))
    return str(value)


def _of_numpy(value: Any) -> Cell:
    kind = value.dtype.kind
    if value.ndim == 0 and kind == "f":
        # A float32 prints as 0.1, but turns into 0.10000000149.
        return cell(float(str(value)))
    if value.ndim == 0 and kind in "mM":
        # With nanoseconds, numpy would hand over a bare integer.
        return cell(value.astype(f"{kind}8[us]").item())
    plain = value.tolist()
    return str(plain) if type(plain) is type(value) else cell(plain)


def _duration(length: datetime.timedelta) -> str:
    """In hours, minutes and seconds, such as `26:03:00`."""
    size = abs(length)
    minutes, seconds = divmod(size.days * 86400 + size.seconds, 60)
    fraction = f".{size.microseconds:06}".rstrip("0").rstrip(".")
    sign = "-" if length.days < 0 else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}{fraction}"


def _quoted(item: str) -> str:
    """Quotes keep an item together under the scale `list`."""
    return f'"{item}"' if "," in item or ";" in item else item


def _items(values: Any) -> list[str]:
    return [text for text in map(name, in_order(values)) if text]


def in_order(values: Any) -> list[Any]:
    """The members of a collection. Those of a set are sorted, as its order changes between runs."""
    return sorted(values, key=_rank) if isinstance(values, AbstractSet) else list(values)


def _rank(value: object) -> tuple[bool, Any]:
    return (False, value) if isinstance(value, numbers.Real) else (True, name(value))


def name(value: object) -> str:
    """What an object, an attribute or an element is called. A missing value has the empty name."""
    if isinstance(value, AbstractSet):
        return "{" + ", ".join(_items(value)) + "}"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(name, value)) + ")"
    own = cell(value)
    return "" if own is None else str(own)


def label(value: object) -> str:
    """What a row or a column of a frame is called. The levels of a MultiIndex are joined."""
    return " ".join(_items(value)) if isinstance(value, tuple) else name(value)


class Names:
    """Names for values, which makes sure that no two different values share one."""

    def __init__(self, noun: str) -> None:
        self._noun = noun
        self._values: dict[str, object] = {}

    def __len__(self) -> int:
        return len(self._values)

    def __call__(self, value: object) -> str:
        text = name(value).strip()
        if not text:
            raise Error(f"{value!r} cannot be the name of an {self._noun}")
        first = self._values.setdefault(text, value)
        if first is not value and first != value:
            raise Error(f"the {self._noun}s {first!r} and {value!r} would both be called `{text}`")
        return text
