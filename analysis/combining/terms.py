"""SHIM"""

from .expressions import Factors  # noqa: F401  # SHIM

from .expressions import SumError  # noqa: F401  # SHIM

from .expressions import Term  # noqa: F401  # SHIM

from .expressions import TooMany  # noqa: F401  # SHIM

from .expressions import count  # noqa: F401  # SHIM

from .expressions import expand  # noqa: F401  # SHIM

from .expressions import fingerprint  # noqa: F401  # SHIM

from .expressions import names_in  # noqa: F401  # SHIM

from .expressions import numbered  # noqa: F401  # SHIM

from .expressions import times  # noqa: F401  # SHIM
