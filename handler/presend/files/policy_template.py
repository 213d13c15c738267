"""A policy file that names a preset and shows its values, ready to be changed."""

import json
from typing import Any

from presend.files.policy_file import POLICY_FORMAT
from presend.policy.presets import PRESETS


def write_preset(preset: str) -> bytes:
    values = PRESETS[preset]
    tables = {name: values[name] for name in ("words", "models")}
    for kind in ("categories", "images"):
        tables |= {f"{kind}.{name}": each for name, each in values[kind].items()}
    tables |= {name: values[name] for name in ("strikes", "activity", "links")}
    tables |= {f"notices.{code}": notice for code, notice in values["notices"].items()}
    lines = [
        f"format = {POLICY_FORMAT}",
        f'preset = "{preset}"  # {", ".join(PRESETS)}',
        "",
        "# The preset's values follow. To change one, take the # off its line.",
    ]
    for table, settings in tables.items():
        lines += ["", f"[{table}]", *_commented(settings)]
    lines += ["", "# The preset's rules follow. To change one, take the # off all of its lines."]
    for rule in values["rules"]:
        lines += ["", "# [[rules]]", *_commented(rule)]
    return "\n".join([*lines, ""]).encode()


def _commented(settings: dict[str, Any]) -> list[str]:
    return [f"# {key} = {_toml(value)}" for key, value in settings.items()]


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + " }"
    return json.dumps(value)
