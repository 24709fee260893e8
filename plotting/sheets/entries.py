"""SHIM"""


from .cover import IndexEntry as Entry  # noqa: E402, F401  # SHIM
from .cover import refused_entry  # noqa: E402, F401  # SHIM
from .cover import solved_entry  # noqa: E402, F401  # SHIM
