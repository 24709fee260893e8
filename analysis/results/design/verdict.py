"""SHIM"""

from . import Chosen  # noqa: E402, F401  # SHIM

from . import Group  # noqa: E402, F401  # SHIM

from . import MemberVerdict  # noqa: E402, F401  # SHIM

from . import Restraint  # noqa: E402, F401  # SHIM

from . import STATUSES  # noqa: E402, F401  # SHIM

from . import Verdict  # noqa: E402, F401  # SHIM
