"""SHIM"""

from .document import (
    dxf_bytes,  # noqa: F401  # SHIM
    reopened,  # noqa: F401  # SHIM
)
