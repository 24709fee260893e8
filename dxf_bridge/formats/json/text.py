"""JSON that a person can read."""

import json
from typing import Any

LINE = 160
_flat = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def given(**values: Any) -> dict[str, Any]:
    """Without the keys that are empty, zero or false."""
    return {key: value for key, value in values.items() if value}


def readable(value: Any, indent: str = "") -> str:
    """JSON with one joint, member or message to a line. ASCII, so that any program reads it right."""
    inner = indent + " "
    if isinstance(value, dict):
        # Encoding is most of the work, so what is plainly too long for a line is not tried on one.
        if _least_length(value, LINE) <= LINE and len(flat := _flat(value)) <= LINE:
            return flat
        lines = [f"{_flat(key)}: {readable(item, inner)}" for key, item in value.items()]
        return f"{{\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}}}"
    flat = _flat(value)
    if len(flat) <= LINE or not isinstance(value, list) or not any(isinstance(item, dict | list) for item in value):
        return flat
    if all(isinstance(item, list) for item in value) and flat.count("[") == len(value) + 1 and '"' not in flat:
        rows = flat[1:-1].replace("], [", f"],\n{inner}[")  # rows of numbers, which need not be encoded again
    else:
        rows = f",\n{inner}".join([readable(item, inner) for item in value])
    return f"[\n{inner}{rows}\n{indent}]"


def _least_length(value: dict[str, Any], enough: int) -> int:
    """No more than its length on one line. Counting stops once that is over `enough`."""
    length = 0
    for key, item in value.items():
        length += len(str(key)) + 6 + (_least_length(item, enough - length) if isinstance(item, dict) else 1)
        if length > enough:
            break
    return length
