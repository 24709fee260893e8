"""SHIM"""

from ..recovery.influence import BeamEnvelope as Along  # noqa: F401  # SHIM
from .extremes import along_beams  # noqa: F401  # SHIM
