"""SHIM"""

from ..modes import governing_buckled_views  # noqa: E402, F401  # SHIM

from ..modes import vibration_views  # noqa: E402, F401  # SHIM
