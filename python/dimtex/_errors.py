"""Errors that arise on the Python side."""

from __future__ import annotations

import reprlib
from collections.abc import Iterator
from contextlib import contextmanager

from ._native import Error


class WrongType(Error, TypeError):
    """An argument of a type that dimtex cannot use. Either of its bases catches it."""


def wrong_type(wanted: str, value: object) -> WrongType:
    """The error that says what is `wanted`, and what was given instead."""
    text = reprlib.repr(value)
    shown = "" if "\n" in text or value is None else f" {text}"
    return WrongType(f"{wanted}, not the {type(value).__name__}{shown}")


@contextmanager
def unicode_checked() -> Iterator[None]:
    """Report a lone surrogate, which a `str` can hold and no file can, as any other bad input."""
    try:
        yield
    except UnicodeEncodeError as fault:
        text = ascii(fault.object[max(0, fault.start - 30) : fault.end + 30])
        raise Error(f"the text {text} is not valid Unicode") from None
