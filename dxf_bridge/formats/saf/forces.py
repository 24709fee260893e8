"""SHIM"""

from ..stored_results import against_stored_forces  # noqa: F401  # SHIM
