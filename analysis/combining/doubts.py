"""SHIM"""

from .actions import likelier_type  # noqa: F401  # SHIM
