"""SHIM"""

from ..modes import governing_buckled_views  # noqa: F401  # SHIM

from ..modes import vibration_views  # noqa: F401  # SHIM
