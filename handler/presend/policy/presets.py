"""The policies that `preset = "..."` starts from."""

from typing import Any

from presend.policy import preset_rules

_STRIKES = {
    "mild": 1,
    "strong": 2,
    "severe": 5,
    "expire_days": 30,
    "warn_at": 4,
    "restrict_at": 10,
    "restrict_hours": 72,
    "doubts_for_review": 3,
}

_COMMON = {
    "text": "message",
    "activity": {"high_rate": 25, "many_recipients": 20, "repeated_text": 8},
    "links": {"allowed": [], "refused": []},
    "notices": preset_rules.NOTICES,
    "rules": preset_rules.DEFAULT,
}

FORMAT_1_PRESETS: dict[str, dict[str, Any]] = {
    "default": {
        "words": {"mild": "ignore", "strong": "block", "severe": "block"},
        "models": {"threshold": 0.5, "action": "warn", "unjudged": "allow"},
        "categories": {
            "threat": {"review": 0.6},
            "self_harm": {"review": 0.6},
            "spam": {"block": 0.98},
        },
        "strikes": _STRIKES,
    },
    "strict": {
        "words": {"mild": "block", "strong": "block", "severe": "block"},
        "models": {"threshold": 0.35, "action": "warn", "unjudged": "allow"},
        "categories": {
            "threat": {"review": 0.4},
            "self_harm": {"review": 0.4},
            "hate": {"review": 0.6},
            "misogyny": {"review": 0.6},
            "sexual": {"review": 0.6},
            "spam": {"review": 0.6, "block": 0.9},
        },
        "strikes": _STRIKES | {"warn_at": 2, "restrict_at": 6},
    },
    "relaxed": {
        "words": {"mild": "ignore", "strong": "warn", "severe": "block"},
        "models": {"threshold": 0.7, "action": "warn", "unjudged": "allow"},
        "categories": {
            "threat": {"review": 0.8},
            "self_harm": {"review": 0.8},
            "spam": {"block": 0.99},
        },
        "strikes": _STRIKES | {"warn_at": 6, "restrict_at": 20, "doubts_for_review": 5},
    },
}

_IMAGES: dict[str, dict[str, Any]] = {
    "default": {
        "nudity": {"review": 0.6, "block": 0.85},
        "suggestive": {"warn": 0.85},
        "violence": {"review": 0.6},
        "hate_symbols": {"review": 0.6, "block": 0.9},
    },
    "strict": {
        "nudity": {"review": 0.4, "block": 0.7},
        "suggestive": {"warn": 0.5, "review": 0.7},
        "violence": {"review": 0.4, "block": 0.9},
        "hate_symbols": {"review": 0.4, "block": 0.7},
    },
    "relaxed": {
        "nudity": {"review": 0.7, "block": 0.95},
        "suggestive": {"warn": "never"},
        "violence": {"review": 0.85},
        "hate_symbols": {"review": 0.7},
    },
}

PRESETS: dict[str, dict[str, Any]] = {
    name: _COMMON | settings | {"images": _IMAGES[name]}
    for name, settings in FORMAT_1_PRESETS.items()
}
PRESETS["adult"] = PRESETS["default"] | {
    "rules": preset_rules.ADULT,
    "images": _IMAGES["default"] | {"nudity": {"warn": 0.6}, "suggestive": {"warn": "never"}},
}
PRESETS["bio"] = PRESETS["default"] | {"rules": preset_rules.BIO}
PRESETS["name"] = PRESETS["default"] | {
    "text": "name",
    "words": PRESETS["strict"]["words"],
    "models": {"threshold": 0.7, "action": "review", "unjudged": "allow"},
    "rules": preset_rules.NAME,
}
