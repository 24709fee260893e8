"""SHIM"""

from .analyses import with_stability  # noqa: F401  # SHIM
