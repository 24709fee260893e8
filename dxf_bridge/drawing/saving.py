"""SHIM"""

from .document import (
    dxf_bytes,  # noqa: E402, F401  # SHIM
    reopened,  # noqa: E402, F401  # SHIM
)
