"""A one-line repr for records that hold arrays or long lists."""

import reprlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

MOST_ITEMS = 4  # of a tuple or a mapping


def short_repr(record: Any) -> str:
    """Of a dataclass. An array is given by its shape; a field that is at its default is left out."""
    texts = []
    for each in fields(record):
        value = getattr(record, each.name)
        if each.repr and (isinstance(value, np.ndarray) or value != each.default):
            texts.append(f"{each.name}={_short(value)}")
    return f"{type(record).__name__}({', '.join(texts)})"


def _short(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"<array {'×'.join(map(str, value.shape))}>"
    if isinstance(value, Mapping):
        return f"{{{_first_few(list(value))}}}"
    if isinstance(value, tuple):
        is_plain = all(isinstance(each, str | int | float | None) for each in value)
        return f"[{_first_few(value)}]" if is_plain else f"<{len(value)} × {type(value[0]).__name__}>"
    if isinstance(value, float):
        return f"{value:.6g}"
    return f"<{type(value).__name__}>" if is_dataclass(value) else reprlib.repr(value)


def _first_few(items: Any) -> str:
    more = [f"… {len(items)} in all"] if len(items) > MOST_ITEMS else []
    return ", ".join([*map(_short, items[:MOST_ITEMS]), *more])
