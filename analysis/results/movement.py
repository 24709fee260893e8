"""SHIM"""

from .extremes import (
    PARTS,  # noqa: F401  # SHIM
    Movement,  # noqa: F401  # SHIM
    largest_movement,  # noqa: F401  # SHIM
)
