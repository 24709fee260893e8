"""SHIM"""

from .elements import Members  # noqa: F401  # SHIM
