"""SHIM"""

from ..summary_sheet import Summary  # noqa: E402, F401  # SHIM

from ..summary_sheet import summary  # noqa: E402, F401  # SHIM
