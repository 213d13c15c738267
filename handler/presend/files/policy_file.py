"""`policy.toml`: a preset, whatever the team sets over it, and the policies that it names."""

import re
import tomllib
from typing import Any

from pydantic import ValidationError

from presend.errors import InputFileError
from presend.files.decoding import decode
from presend.files.policy_errors import explain
from presend.models.categories import CATEGORIES, IMAGE_CATEGORIES
from presend.policy.policies import Policies
from presend.policy.presets import FORMAT_1_PRESETS, PRESETS
from presend.policy.settings import Policy

POLICY_FORMAT = 2

_FORMAT_2_KEYS = "rules", "policies", "notices", "links", "activity", "text", "images"
# Every policy starts from the file's own values of these.
_SHARED = "notices", "links", "activity"
_POLICY_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}")
_MOST_RULES = 200


def read_policy(data: bytes, name: str) -> Policy:
    return read_policies(data, name).own


def read_policies(data: bytes, name: str) -> Policies:
    try:
        settings = tomllib.loads(decode(data, name).replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputFileError(f"{name} is not valid TOML: {error}") from None
    has_rules = _pop_format(settings, name) > 1
    named = settings.pop("policies", {})
    if not isinstance(named, dict) or not all(isinstance(each, dict) for each in named.values()):
        raise InputFileError(f"{name}: policies must hold tables, such as [policies.sister]")
    own = _policy(settings, name, has_rules=has_rules)
    shared = {key: settings[key] for key in _SHARED if key in settings}

    def build(wanted: str) -> Policy:
        where = f"{name}, policy {wanted!r}"
        # A policy that takes a preset's name starts from that preset.
        given = ({"preset": wanted} if wanted in PRESETS else {}) | named.get(wanted, {})
        if not _POLICY_NAME.fullmatch(wanted):
            raise InputFileError(f"{where}: a name takes up to 64 letters, digits, _, . and -")
        for key in given.keys() & {"strikes", "policies", "format"}:
            raise InputFileError(f"{where}: {key} is set once, for the whole deployment")
        policy = _policy(_laid_over(shared, given), where, has_rules=True)
        return policy.model_copy(update={"strikes": own.strikes})

    policies = Policies(own, (*PRESETS, *named), build)
    for each in named:
        policies.named(each)
    return policies


def _pop_format(settings: dict[str, Any], name: str) -> int:
    newer = [key for key in _FORMAT_2_KEYS if key in settings]
    if (preset := settings.get("preset")) in tuple(PRESETS) and preset not in FORMAT_1_PRESETS:
        newer.append(f"the preset {preset!r}")
    # A file that states no format, and needs none, was written before there were rules.
    stated = settings.pop("format", 2 if newer else 1)
    if stated not in range(1, POLICY_FORMAT + 1):
        raise InputFileError(
            f"{name} has format {stated!r}, and this release reads 1 and {POLICY_FORMAT}"
        )
    if stated == 1 and newer:
        raise InputFileError(
            f"{name}: {newer[0]} needs `format = 2`, which adds the preset's rules"
        )
    return int(stated)


def _policy(given: dict[str, Any], where: str, *, has_rules: bool) -> Policy:
    given = dict(given)
    preset = given.pop("preset", "default")
    if not isinstance(preset, str) or preset not in PRESETS:
        raise InputFileError(f"{where}: the preset {preset!r} is not one of {', '.join(PRESETS)}")
    settings = _laid_over(PRESETS[preset], given)
    inherited = PRESETS[preset]["rules"] if has_rules else []
    settings["rules"] = _merged_rules(inherited, given.get("rules", []), where)
    try:
        policy = Policy.model_validate(settings)
    except ValidationError as error:
        raise InputFileError(f"{where}: {explain(error, settings['rules'])}") from None
    for category in policy.categories.keys() - set(CATEGORIES):
        raise InputFileError(
            f"{where}: the category {category!r} is not one of {', '.join(CATEGORIES)}"
        )
    for finding in policy.images.keys() - set(IMAGE_CATEGORIES):
        raise InputFileError(
            f"{where}: images.{finding} is not one of {', '.join(IMAGE_CATEGORIES)}"
        )
    if policy.strikes.warn_at > policy.strikes.restrict_at:
        raise InputFileError(f"{where}: strikes.warn_at is above strikes.restrict_at")
    for rule in policy.rules:
        for code in set(rule.notices) - policy.notices.keys():
            problem = f"notices names {code!r}, but there is no [notices.{code}]"
            raise InputFileError(f"{where}: in the rule {rule.name!r}, {problem}")
    return policy


def _merged_rules(inherited: list[dict[str, Any]], given: Any, where: str) -> list[dict[str, Any]]:
    if not isinstance(given, list) or not all(isinstance(rule, dict) for rule in given):
        raise InputFileError(f"{where}: each rule must be a table that starts with [[rules]]")
    if len(given) > _MOST_RULES:
        raise InputFileError(f"{where} has {len(given):,} rules; the limit is {_MOST_RULES}")
    rules, seen = {rule["name"]: rule for rule in inherited}, set()
    for number, rule in enumerate(map(dict, given), 1):
        if not isinstance(name := rule.get("name"), str):
            raise InputFileError(f"{where}: rule number {number} needs a name, in quotes")
        if name in seen:
            raise InputFileError(f"{where}: two rules have the name {name!r}")
        seen.add(name)
        if not isinstance(is_enabled := rule.pop("enabled", True), bool):
            raise InputFileError(f"{where}: in the rule {name!r}, enabled must be true or false")
        if is_enabled:
            rules[name] = rule
        elif rules.pop(name, None) is None and "when" not in rule:
            raise InputFileError(f"{where}: the preset has no rule {name!r} to switch off")
    return list(rules.values())


def _laid_over(base: Any, changes: Any) -> Any:
    if isinstance(base, dict) and isinstance(changes, dict):
        return base | {key: _laid_over(base.get(key), value) for key, value in changes.items()}
    return changes
