"""`policy.toml`: a preset, and whatever the team sets over it."""

import tomllib
from typing import Any

from pydantic import ValidationError

from presend.errors import InputFileError
from presend.files.decoding import decode
from presend.models.categories import CATEGORIES
from presend.policy.presets import PRESETS
from presend.policy.rules import Policy

POLICY_FORMAT = 1


def read_policy(data: bytes, name: str) -> Policy:
    try:
        settings = tomllib.loads(decode(data, name).replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputFileError(f"{name} is not valid TOML: {error}") from None
    stated_format = settings.pop("format", POLICY_FORMAT)
    if stated_format != POLICY_FORMAT:
        raise InputFileError(
            f"{name} has format {stated_format!r}, and this release reads {POLICY_FORMAT}"
        )
    preset = settings.pop("preset", "default")
    if not isinstance(preset, str) or preset not in PRESETS:
        raise InputFileError(f"{name}: the preset {preset!r} is not one of {', '.join(PRESETS)}")
    try:
        policy = Policy.model_validate(_laid_over(PRESETS[preset], settings))
    except ValidationError as error:
        raise InputFileError(f"{name}: {_explain(error)}") from None
    for category in policy.categories.keys() - set(CATEGORIES):
        raise InputFileError(
            f"{name}: the category {category!r} is not one of {', '.join(CATEGORIES)}"
        )
    if policy.strikes.warn_at > policy.strikes.restrict_at:
        raise InputFileError(f"{name}: strikes.warn_at is above strikes.restrict_at")
    return policy


def write_preset(preset: str) -> bytes:
    """A policy file that names a preset and shows its values, ready to be changed."""
    values = PRESETS[preset]
    tables = {"words": values["words"], "models": values["models"]}
    tables |= {f"categories.{name}": rules for name, rules in values["categories"].items()}
    tables["strikes"] = values["strikes"]
    lines = [
        f"format = {POLICY_FORMAT}",
        f'preset = "{preset}"  # {", ".join(PRESETS)}',
        "",
        "# The preset's values follow. To change one, take the # off its line.",
    ]
    for table, settings in tables.items():
        lines += ["", f"[{table}]"]
        lines += [f"# {key} = {value!r}".replace("'", '"') for key, value in settings.items()]
    return "\n".join([*lines, ""]).encode()


def _laid_over(base: Any, changes: Any) -> Any:
    if isinstance(base, dict) and isinstance(changes, dict):
        return base | {key: _laid_over(base.get(key), value) for key, value in changes.items()}
    return changes


def _explain(error: ValidationError) -> str:
    first = error.errors()[0]
    depth = 3 if first["loc"][0] == "categories" else 2
    where = ".".join(map(str, first["loc"][:depth]))
    if first["type"] == "extra_forbidden":
        return f"{where} is not a known setting"
    if first["type"] in ("model_type", "dict_type"):
        return f"{where} must be a table, such as [{where}]"
    return f"{where} is {first['input']!r}, but {first['msg'].replace('Input', 'it', 1)}"
