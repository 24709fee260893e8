"""SHIM"""

from ..member_labels import draw_names  # noqa: F401  # SHIM
