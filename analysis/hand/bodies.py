"""SHIM"""

from .free_bodies import Action  # noqa: F401  # SHIM

from .free_bodies import FreeBody  # noqa: F401  # SHIM

from .free_bodies import resultant  # noqa: F401  # SHIM
