"""What the chapters show with: one plotting style, computed prose and sliders."""

from .sliders import Slider, sliders
from .style import COLORS, say, use_style

__all__ = ["COLORS", "Slider", "say", "sliders", "use_style"]
