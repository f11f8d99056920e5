"""Line diagrams of concept lattices, and Hasse diagrams, as the `dimtex` command draws them.

>>> import dimtex
>>> figure = dimtex.draw({"duck": ["flies", "swims"], "owl": ["flies"]})
>>> [(sorted(extent), sorted(intent)) for extent, intent in figure.concepts]
[(['duck', 'owl'], ['flies']), (['duck'], ['flies', 'swims'])]

A notebook shows a figure, and `figure.save("birds.pdf")` writes it.
"""

from ._draw import draw, draw_order
from ._figure import Figure
from ._native import VERSION as _VERSION
from ._native import Error

__all__ = ["Error", "Figure", "draw", "draw_order"]
__version__ = _VERSION

# Help texts and tracebacks then name these as a user writes them.
Figure.__module__ = draw.__module__ = draw_order.__module__ = __name__
