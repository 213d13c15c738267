"""What the release stored and answered, and how today's answers are compared with that."""

import json
from pathlib import Path

FIXTURES = Path(__file__).with_name("7d3ccf4")
BUNDLE = FIXTURES / "bundle"
KEYS = FIXTURES / "keys.json"
SECRETS = {"backend": "psk_made-up-backend-secret", "moderator": "psk_made-up-moderator-secret"}

# 1 January 2100. The stores were written at this time, so nothing in them expires before it.
WRITTEN_AT = 4_102_444_800.0
# int8 arithmetic differs a little between processors.
ENCODER_TOLERANCE = 0.02
# Stands for a value that is random or free to change. Its key must still be there.
ANY = "<any>"


def recorded(name):
    return json.loads((FIXTURES / "answers" / f"{name}.json").read_text(encoding="utf-8"))


def differences(old, new, tolerance=ENCODER_TOLERANCE, place=""):
    """Where `new` departs from `old`. It may add keys, and nothing else."""
    if old == ANY:
        return []
    if isinstance(old, dict) and isinstance(new, dict):
        found = [f"{place}/{key} is gone" for key in old if key not in new]
        pairs = [(key, old[key], new[key]) for key in old if key in new]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        found, pairs = [], zip(range(len(old)), old, new, strict=True)
    else:
        is_score = isinstance(old, float) and type(new) in (float, int)
        is_same = abs(old - new) <= tolerance if is_score else (type(old), old) == (type(new), new)
        return [] if is_same else [f"{place} was {old!r}, and is {new!r}"]
    for key, before, after in pairs:
        found += differences(before, after, tolerance, f"{place}/{key}")
    return found


def assert_kept(old, new, tolerance=ENCODER_TOLERANCE):
    assert old, "nothing was recorded to compare with"
    found = differences(old, new, tolerance)
    assert not found, "\n".join(found)


def masked(value, *keys):
    """The value with `ANY` under these keys, at any depth."""
    if isinstance(value, dict):
        return {key: ANY if key in keys else masked(item, *keys) for key, item in value.items()}
    return [masked(item, *keys) for item in value] if isinstance(value, list) else value
