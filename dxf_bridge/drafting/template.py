"""SHIM"""

from .standard import template_drawing  # noqa: E402, F401  # SHIM
