"""SHIM"""


from ..wording.movement import CREEP  # noqa: E402, F401  # SHIM
from .design import limit_notes  # noqa: E402, F401  # SHIM
from ..wording.movement import limit_paragraphs  # noqa: E402, F401  # SHIM
