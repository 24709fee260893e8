"""SHIM"""

from .finding import packed  # noqa: E402, F401  # SHIM
