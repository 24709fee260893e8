"""SHIM"""

from ..views.fitting import Lead  # noqa: E402, F401  # SHIM
