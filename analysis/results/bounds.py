"""SHIM"""

from ..recovery.envelopes import Bounds  # noqa: F401  # SHIM
