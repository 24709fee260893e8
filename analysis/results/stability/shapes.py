"""SHIM"""

from ..modes import (
    BuckledError,  # noqa: F401  # SHIM
    Buckling,  # noqa: F401  # SHIM
    Shape,  # noqa: F401  # SHIM
    Vibration,  # noqa: F401  # SHIM
)
