"""SHIM"""

from ..utilisation import utilisation_view as utilisation  # noqa: F401  # SHIM
