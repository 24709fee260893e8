"""SHIM"""


from .job import Typed  # noqa: E402, F401  # SHIM
from .job import TypedLoad  # noqa: E402, F401  # SHIM
