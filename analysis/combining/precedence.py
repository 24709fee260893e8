"""SHIM"""

from .sums import AmbiguousOr as Unclear  # noqa: F401  # SHIM
