"""SHIM"""

from .json.text import readable  # noqa: F401  # SHIM
