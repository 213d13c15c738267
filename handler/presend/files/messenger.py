"""Read a conversation from Meta's export of Messenger or Instagram."""

from contextlib import suppress
from unicodedata import normalize

from presend.files.column_names import TEXT_NAMES
from presend.files.dialect import header_key
from presend.files.json_values import JsonObject

# End-to-end encrypted chats and older Instagram exports use "text".
_TEXT_KEYS = ("content", "text")
_TEXTLESS_KEYS = {
    "photos",
    "videos",
    "gifs",
    "sticker",
    "audio_files",
    "share",
    "call_duration",
    "is_unsent",
}


def messenger_messages(document: object) -> list[object] | None:
    """The messages in the file's order, or None if this is another kind of file."""
    threads = document if isinstance(document, list) else [document]
    messages: list[object] = []
    for thread in threads:
        if not isinstance(thread, JsonObject) or not _is_thread(thread):
            return None
        messages += thread.array("messages") or thread.array("conversation")
    objects = [message for message in messages if isinstance(message, JsonObject)]
    keys = {key for message in objects for key, _ in message.pairs}
    text_key = next((key for key in _TEXT_KEYS if key in keys), None)
    if text_key is None and TEXT_NAMES.isdisjoint(map(header_key, keys)) and keys & _TEXTLESS_KEYS:
        text_key = "content"
    if text_key is None:
        return None
    # A photo, a call or an unsent message has no text key.
    return [
        _repaired(message).with_defaults(**{text_key: ""})
        if isinstance(message, JsonObject)
        else message
        for message in messages
    ]


def repair_encoding(value: object) -> object:
    """Repair a message that was taken out of its export. Other values are left as they are."""
    return _repaired(value) if isinstance(value, JsonObject) and _is_from_meta(value) else value


def _is_thread(thread: JsonObject) -> bool:
    messages = thread.array("messages") or thread.array("conversation")
    if isinstance(thread.get("participants"), list):
        return bool(messages)
    return any(isinstance(message, JsonObject) and _is_from_meta(message) for message in messages)


def _is_from_meta(message: JsonObject) -> bool:
    return message.get("sender_name") is not None and message.get("timestamp_ms") is not None


def _repaired(message: JsonObject) -> JsonObject:
    return JsonObject([(key, _as_utf8(value)) for key, value in message.pairs])


def _as_utf8(value: object) -> object:
    """Meta writes each byte of UTF-8 as a Latin-1 character, so "é" arrives as "Ã©"."""
    if isinstance(value, str) and not value.isascii():
        with suppress(UnicodeError):
            return normalize("NFC", value).encode("latin-1").decode()
    return value
