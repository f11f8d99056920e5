"""A figure that has been drawn."""

from __future__ import annotations

import numbers
import os
import warnings
from typing import Literal, overload

from . import _native
from ._errors import unicode_checked, wrong_type
from ._native import Error


def warn(messages: list[str]) -> None:
    """Issue warnings at the line that called the caller of this function, which is the user's."""
    for message in dict.fromkeys(messages):
        warnings.warn(message, stacklevel=3)


class Figure:
    """A line diagram, or the table or list that the option `show` asks for.

    `draw` and `draw_order` make one. It never changes, and a notebook shows it.
    """

    __slots__ = ("_figure",)

    def __init__(self, figure: _native.Figure) -> None:
        if not isinstance(figure, _native.Figure):
            raise wrong_type("a Figure must come from `dimtex.draw`", figure)
        self._figure = figure

    def save(self, path: str | os.PathLike[str], *, dpi: int | None = None) -> None:
        """Write the figure in the format that the ending names, as `dimtex draw -o` does.

        Args:
            path: A diagram goes to `.pdf`, `.png` or `.svg`, a table or a list to `.csv` or `.md`,
                and either to `.tex`, `.json` or `.cxt`.
            dpi: The resolution of a PNG. It is 300 by default.

        Raises:
            Error: If the format cannot hold the figure, or the file cannot be written. A file
                that was there is then left whole.
        """
        if not isinstance(path, (str, os.PathLike)):
            raise wrong_type("`save` takes a path", path)
        with unicode_checked():
            messages = self._figure.save(os.fsdecode(path), _checked(dpi))
        warn(messages)

    @overload
    def render(self, format: Literal["pdf", "png"], *, dpi: int | None = None) -> bytes: ...

    @overload
    def render(
        self, format: Literal["fca", "tikz", "svg", "json", "csv", "md", "markdown", "cxt"]
    ) -> str: ...

    @overload
    def render(self, format: str, *, dpi: int | None = None) -> str | bytes: ...

    def render(self, format: str, *, dpi: int | None = None) -> str | bytes:
        """Return what `dimtex draw --format` prints: bytes for PDF and PNG, and else text.

        Args:
            format: `fca`, `tikz`, `svg`, `pdf`, `png`, `json`, `csv`, `md` or `cxt`.
            dpi: The resolution of a PNG. It is 300 by default.

        Raises:
            Error: If the format is unknown, or cannot hold the figure.
        """
        if not isinstance(format, str):
            raise wrong_type('`render` takes the name of a format, such as "svg"', format)
        with unicode_checked():
            content, messages = self._figure.export(format, _checked(dpi))
        warn(messages)
        return content

    @property
    def concepts(self) -> list[tuple[frozenset[str], frozenset[str]]]:
        """The extent and the intent of each concept, in the order of the JSON's nodes.

        In an order, they are the elements below and above each element, itself included.
        """
        figure = self._figure
        return _named(figure.concepts(), figure.objects(), figure.attributes())

    @property
    def edges(self) -> list[tuple[int, int]]:
        """The lower and the upper end of each edge, as indices into `concepts`."""
        return self._figure.edges()

    @property
    def implications(self) -> list[tuple[frozenset[str], frozenset[str]]]:
        """The premise and the conclusion of each rule that `show="implications"` would list.

        That is the canonical basis, unless `basis`, `min_support` or `min_confidence` is set.
        A conclusion does not repeat its premise.
        """
        attributes = self._figure.attributes()
        return _named(self._figure.implications(), attributes, attributes)

    def __repr__(self) -> str:
        objects, attributes = len(self._figure.objects()), len(self._figure.attributes())
        return f"<dimtex.Figure of a table of {objects} by {attributes}>"

    def _repr_svg_(self) -> str | None:
        return self._shown("svg")

    def _repr_markdown_(self) -> str | None:
        return self._shown("md")

    def _shown(self, format: str) -> str | None:
        """A notebook asks for each format, and takes None from one that cannot hold the figure."""
        try:
            content, messages = self._figure.export(format, None)
        except Error:
            return None
        warn(messages)
        return str(content)


def _checked(dpi: object) -> int | None:
    """The engine has a narrower range, and names it if it is given any number that it can hold."""
    if dpi is None:
        return None
    if isinstance(dpi, bool) or not isinstance(dpi, numbers.Integral) or not 0 <= int(dpi) < 2**32:
        raise wrong_type("`dpi` must be a positive whole number such as 300", dpi)
    return int(dpi)


def _named(
    pairs: list[tuple[list[int], list[int]]], left: list[str], right: list[str]
) -> list[tuple[frozenset[str], frozenset[str]]]:
    return [
        (frozenset(left[at] for at in first), frozenset(right[at] for at in second))
        for first, second in pairs
    ]
