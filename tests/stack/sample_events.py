"""The files in events/, and the answer that each must get from the starter bundle."""

import json
from typing import Any
from unittest.mock import ANY

from stack.toolchain import ROOT

EVENT_NAMES = sorted(path.stem for path in (ROOT / "events").glob("*.json"))


def load_event(name: str, key: str | None = None) -> Any:
    event = json.loads((ROOT / "events" / f"{name}.json").read_text(encoding="utf-8"))
    # An app's event already has its token there.
    if key and "authorization" not in event["headers"]:
        if "multiValueHeaders" in event:
            event["headers"]["X-Api-Key"] = key
            event["multiValueHeaders"]["X-Api-Key"] = [key]
        else:
            event["headers"]["authorization"] = f"Bearer {key}"
    return event


def expected_answer(name: str, version: str) -> tuple[int, Any]:
    def classified(code: int, value: str, message: str, **more: str) -> tuple[int, Any]:
        return 200, {"Code": code, "Message": message, "Value": value, **more}

    ncmo = classified(
        402, "Inappropriate", "I could sure go for a ncmo right now", Flag_word="ncmo"
    )
    checked = {
        "verdict": "inappropriate",
        "action": "block",
        # These two move whenever the starter is retrained.
        "score": ANY,
        "categories": ANY,
        "matches": [
            {"term": "shit", "category": "profanity", "severity": "strong", "start": 8, "end": 12}
        ],
        "misogyny_type": None,
        "spans": ANY,
        "language": "en",
        "language_code": "en",
        "judged": True,
        "signals": [],
        "rules": ["casual-swearing"],
        "notices": [],
        "redacted": "this is ####",
        "bundle": version,
    }
    return {
        "app-classify": ncmo,
        "base64-body": classified(400, "Appropriate", "Meet me at the café at noon"),
        "check": (200, checked),
        "classify-appropriate": classified(
            400, "Appropriate", "What's the deal with airline food?"
        ),
        "classify-inappropriate": ncmo,
        "classify-potentially-inappropriate": classified(
            401, "Potentially Inappropriate", "I hate you"
        ),
        "health": (200, {"status": "ok", "bundle": version}),
        "malformed-body": (400, {"error": {"code": "invalid_json", "message": ANY}}),
        "rest-api": ncmo,
    }[name]
