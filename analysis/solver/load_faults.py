"""SHIM"""

from .actions import faults_of_case  # noqa: F401  # SHIM

from .actions import load_faults  # noqa: F401  # SHIM
