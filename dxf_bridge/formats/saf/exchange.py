"""SHIM"""

from .writer import (
    not_in_saf,  # noqa: E402, F401  # SHIM
    saf_bytes,  # noqa: E402, F401  # SHIM
)
