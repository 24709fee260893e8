"""SHIM"""

from ..stored_results import against_stored_forces  # noqa: E402, F401  # SHIM
