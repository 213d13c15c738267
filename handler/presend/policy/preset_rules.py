"""The presets' rules and notices, in the form that a policy file gives them."""

from typing import Any

from presend.signals.signal import FAINT

NOTICES = {
    "support": {
        "to": "sender",
        "text": "It sounds as if things are very hard right now. You can talk to someone for free "
        "and in confidence: findahelpline.com lists helplines near you. If you are in danger, "
        "please call your local emergency number.",
    },
    "asked_to_stop": {"to": "sender", "text": "This person has said no. Please respect that."},
    "money_request": {
        "to": "recipient",
        "text": "Never send money or gift cards to someone whom you know only online.",
    },
    "suspicious_link": {
        "to": "recipient",
        "text": "This link may not be what it seems. Don't give it a password or card details.",
    },
    "repeated_text": {"to": "sender", "text": "You have sent this text to many people."},
    "contact_details": {"to": "sender", "text": "Please leave out contact details and links."},
}

# No excuse reaches these.
_NOT_SEVERE = {"severe_words": False, "hate": False, "self_harm": False}
_NO_ATTACK = _NOT_SEVERE | {"threat": False, "misogyny": False, "insult": {"below": 0.7}}
_WELCOMED = _NOT_SEVERE | {"welcomed": True, "threat": {"below": 0.9}, "spam": False}

_SAFETY: list[dict[str, Any]] = [
    {
        "name": "self-harm-support",
        "when": {"own_self_harm": True},
        "at_most": "review",
        "strike": False,
        "case": "urgent",
        "notices": ["support"],
    },
    {
        "name": "underage",
        "when": {"says_underage": True},
        "action": "review",
        "strike": False,
        "case": True,
    },
    {
        "name": "money-request",
        "when": {"asks_for_money": True},
        "action": "warn",
        "notices": ["money_request"],
    },
    {
        "name": "suspicious-link",
        "when": {"suspicious_link": True},
        "action": "warn",
        "notices": ["suspicious_link"],
    },
]
_FAINTLY = {"from": FAINT}
_STOP = {"action": "warn", "notices": ["asked_to_stop"]}
_CONVERSATION: list[dict[str, Any]] = [
    {"name": "split-abuse", "when": {"split_message": True}, "action": "as_whole"},
    {"name": "pestering", "when": {"messages_since_refusal": {"from": 3}}, **_STOP},
    {
        "name": "declined-flirting",
        "when": {"after_refusal": True, "flirting": _FAINTLY, "goodbyes": False},
        **_STOP,
    },
    {"name": "declined-sexual-talk", "when": {"after_refusal": True, "sexual": _FAINTLY}, **_STOP},
    {
        "name": "repeated-text",
        "when": {"repeated_text": True},
        "action": "warn",
        "notices": ["repeated_text"],
    },
    {"name": "mass-messaging", "when": {"copies": {"from": 25}}, "action": "review"},
]
_EXCUSES: dict[str, dict[str, Any]] = {
    "welcomed-flirting": _WELCOMED,
    "casual-swearing": _NO_ATTACK
    | {"profanity": True, "aimed_words": False, "sexual": False, "spam": False}
    | {"after_refusal": False},
    "reply-to-abuse": _NOT_SEVERE | {"abuse_received": True, "threat": False},
}
# It needs no context, so an abuser can claim it too. It spares only the strike.
_ANGRY_REFUSAL = {
    "name": "angry-refusal",
    "when": _NOT_SEVERE | {"refusal": True, "threat": False, "misogyny": False},
    "strike": False,
}
_NO_CONTACTS = {
    "name": "contact-details",
    "when": {"contact_details": True},
    "action": "block",
    "notices": ["contact_details"],
}


def _excuses(limits: dict[str, str]) -> list[dict[str, Any]]:
    return [
        {"name": name, "when": _EXCUSES[name], "strike": False}
        | ({"at_most": limit} if limit != "block" else {})
        for name, limit in limits.items()
    ]


_CHAT = [*_SAFETY, *_CONVERSATION, _ANGRY_REFUSAL]
DEFAULT = _CHAT + _excuses(dict.fromkeys(_EXCUSES, "block") | {"welcomed-flirting": "warn"})
ADULT = _CHAT + _excuses(dict.fromkeys(_EXCUSES, "allow"))
BIO = [*_SAFETY, _NO_CONTACTS, *_excuses({"casual-swearing": "block"})]
NAME = [_NO_CONTACTS]
