"""SHIM"""

from .job import (
    Typed,  # noqa: F401  # SHIM
    TypedLoad,  # noqa: F401  # SHIM
)
