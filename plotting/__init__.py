"""What a sheet shows and where, as a scene of plain shapes and text; and matplotlib's drawing of it.

The sheets are reached through `dxf_bridge.Run`. matplotlib loads only when `plot` is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .on_axes import plot

__all__ = ["plot"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(".on_axes", __name__), name)
