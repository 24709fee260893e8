"""SHIM"""

from .json.text import readable  # noqa: E402, F401  # SHIM
