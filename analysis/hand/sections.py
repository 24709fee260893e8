"""SHIM"""

from .cuts import SectionCut as Section  # noqa: F401  # SHIM
