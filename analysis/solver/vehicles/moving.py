"""SHIM"""

from ..moving_loads import at_each_position  # noqa: E402, F401  # SHIM

from ..moving_loads import positions_of  # noqa: E402, F401  # SHIM
