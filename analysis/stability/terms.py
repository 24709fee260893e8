"""SHIM"""

from .shape_functions import terms_for  # noqa: F401  # SHIM
