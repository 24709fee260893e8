"""SHIM"""

from ..structure import Aspect  # noqa: E402, F401  # SHIM

from ..structure import face_on  # noqa: E402, F401  # SHIM
