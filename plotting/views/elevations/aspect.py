"""SHIM"""

from ..structure import TrueView as Aspect  # noqa: F401  # SHIM

from ..structure import whole_structure as face_on  # noqa: F401  # SHIM
