"""What the chapters show with: one plotting style, computed prose, tables and sliders."""

from ._agreement import agreement
from ._sliders import Slider, sliders
from ._style import COLORS, say, use_style
from ._tables import table

__all__ = ["COLORS", "Slider", "agreement", "say", "sliders", "table", "use_style"]
