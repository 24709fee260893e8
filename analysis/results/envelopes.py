"""SHIM"""

from ..recovery.envelopes import (
    Envelopes,  # noqa: F401  # SHIM
    reactions_of,  # noqa: F401  # SHIM
)
