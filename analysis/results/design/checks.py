"""SHIM"""

from . import Check  # noqa: E402, F401  # SHIM

from . import FULL  # noqa: E402, F401  # SHIM

from . import MemberCheck  # noqa: E402, F401  # SHIM

from . import Step  # noqa: E402, F401  # SHIM

from . import status_of  # noqa: E402, F401  # SHIM
