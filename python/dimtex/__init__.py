"""Line diagrams of concept lattices, and Hasse diagrams, as the `dimtex` command draws them.

>>> import dimtex
>>> figure = dimtex.draw({"duck": ["flies", "swims"], "owl": ["flies"]})
>>> [(sorted(extent), sorted(intent)) for extent, intent in figure.concepts]
[(['duck', 'owl'], ['flies']), (['duck'], ['flies', 'swims'])]

A notebook shows a figure, and `figure.save("birds.pdf")` writes it.
"""

from ._native import VERSION as _VERSION
from ._native import Error

__all__ = ["Error", "Figure", "draw", "draw_order"]
__version__ = _VERSION

# Type checkers take this name for true. Importing it from `typing` would cost what is saved here.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._draw import draw, draw_order
    from ._figure import Figure
else:

    def __getattr__(name):
        """Load the interface on first use. The command starts here too, and needs none of it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ._draw import draw, draw_order
        from ._figure import Figure

        for own in (Figure, draw, draw_order):
            # Help texts and tracebacks then name it as a user writes it.
            own.__module__ = __name__
            globals()[own.__name__] = own
        return globals()[name]

    def __dir__():
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
