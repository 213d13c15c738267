"""Read the `result.json` of Telegram Desktop, for one chat or a whole account."""

from presend.files.json_values import JsonObject

_OWN_KEYS = {"text_entities", "date_unixtime", "from_id", "actor_id"}


def telegram_messages(document: JsonObject) -> list[object] | None:
    """The messages of all chats in order, or None if this is another kind of file."""
    sections = [document.get("chats"), document.get("left_chats")]
    chats = [
        chat
        for section in sections
        if isinstance(section, JsonObject)
        for chat in section.array("list")
        if isinstance(chat, JsonObject)
    ]
    if chats:
        # A message's id is unique only within its chat.
        return [
            _with_text(message, chat_id=chat.get("id"))
            for chat in chats
            for message in chat.array("messages")
        ]
    messages = document.array("messages")
    objects = [message for message in messages if isinstance(message, JsonObject)]
    if any(map(_is_from_telegram, objects)):
        return list(map(_with_text, messages))
    return None


def join_entities(value: object) -> object:
    """Telegram cuts text at each link or change of style. Other values are left as they are."""
    if not isinstance(value, JsonObject) or not _has_entities(value):
        return value
    return _with_text(value)


def _is_from_telegram(message: JsonObject) -> bool:
    has_own_key = any(key in _OWN_KEYS for key, _ in message.pairs)
    typed = message.get("type") in ("message", "service")
    return _has_entities(message) or (message.get("text") is not None and (has_own_key or typed))


def _has_entities(message: JsonObject) -> bool:
    return any(isinstance(part, JsonObject) and part.get("type") for part in message.array("text"))


def _with_text(message: object, **more: object) -> object:
    if not isinstance(message, JsonObject):
        return message
    pairs = [(key, _joined(value) if key == "text" else value) for key, value in message.pairs]
    return JsonObject(pairs).with_defaults(text=_joined(message.array("text_entities")), **more)


def _joined(text: object) -> object:
    if not isinstance(text, list):
        return text
    parts = [part.get("text") if isinstance(part, JsonObject) else part for part in text]
    strings = [part for part in parts if isinstance(part, str)]
    return "".join(strings) if len(strings) == len(parts) else text
