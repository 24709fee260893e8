"""SHIM"""

from .schedule import Scheduled  # noqa: E402, F401  # SHIM

from .combinations import short_names as by_names  # noqa: E402, F401  # SHIM

from .members import member_table  # noqa: E402, F401  # SHIM

from .members import member_tables  # noqa: E402, F401  # SHIM

from .combinations import named_combinations  # noqa: E402, F401  # SHIM

from .schedule import one_by_one  # noqa: E402, F401  # SHIM
