"""SHIM"""

from .writer import (
    not_in_saf,  # noqa: F401  # SHIM
    saf_bytes,  # noqa: F401  # SHIM
)
