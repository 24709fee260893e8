"""SHIM"""

from .cover import IndexEntry as Entry  # noqa: F401  # SHIM
from .cover import refused_entry, solved_entry  # noqa: F401  # SHIM
