"""SHIM"""

from .cuts import Section  # noqa: F401  # SHIM
