"""Words a policy's validation error, with the rule and the key at fault."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError

# How many parts of an error's place are keys. Those after them name a type in a union.
_DEPTHS = {"categories": 3, "images": 3, "notices": 3, "when": 3, "text": 1}


def explain(error: ValidationError, rules: Sequence[Mapping[str, Any]]) -> str:
    first = error.errors()[0]
    place, rule = first["loc"], ""
    if place[0] == "rules":
        rule, place = f"in the rule {rules[int(place[1])]['name']!r}, ", place[2:]
    where = rule + ".".join(map(str, place[: _DEPTHS.get(str(place[0]), 2)]))
    if first["type"] == "extra_forbidden":
        return f"{where} is not a known setting"
    if first["type"] == "missing":
        return f"{where} is missing"
    if first["type"] == "value_error":
        return f"{where} {first['ctx']['error']}"
    if first["type"] in ("model_type", "dict_type"):
        return f"{where} must be a table, such as " + ("{ phone = true }" if rule else f"[{where}]")
    return f"{where} is {first['input']!r}, but {first['msg'].replace('Input', 'it', 1)}"
