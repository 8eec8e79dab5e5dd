"""Series to test: bundled with the library, or downloaded from FRED."""

from ._bundled import load
from ._fred import fred

__all__ = ["fred", "load"]
