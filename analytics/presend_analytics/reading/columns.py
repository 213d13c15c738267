"""Which of an export's columns fill which of our fields."""

from collections.abc import Sequence
from typing import NamedTuple

from presend.errors import InputFileError
from presend.files.column_names import TEXT_TIERS
from presend.files.dialect import header_key

_TIMES = "created_at sent_at timestamp timestamp_ms datetime date time"
_FLAT = {
    "member_id": (
        "member_id sender_id author_id user_id from_id author.id sender from author user username"
    ),
    "recipient_id": "recipient_id receiver_id to_id recipient receiver to",
    "message_id": "message_id",
    "created_at": _TIMES,
}
_MODEL = (
    *("entity_type", "id", "content_type", "media_type", "collection_type", "value", "created_at"),
    *("subject_id", "relation_type", "object_id"),
)
FIELDS = tuple(dict.fromkeys(("message", *_FLAT, *_MODEL)))


class Asked(NamedTuple):
    """The columns that the caller names, where ours would not be found."""

    message: str | None = None
    member_id: str | None = None
    recipient_id: str | None = None


def choose_columns(name: str, columns: Sequence[str], asked: Asked) -> dict[str, str]:
    """By field. It has `entity_type` if the export holds entities and relations."""
    by_key = {header_key(column): column for column in columns}
    if header_key("entity_type") in by_key:
        return {field: by_key.get(header_key(field), field) for field in _MODEL}
    texts = " ".join(["message", *(key for tier in TEXT_TIERS for key in sorted(tier))])
    chosen, listed = {}, ", ".join(map(repr, columns[:30]))
    for field, usual in {"message": texts, **_FLAT}.items():
        given = getattr(asked, field, None)
        keys = map(header_key, [given] if given else usual.split())
        if found := next((by_key[key] for key in keys if key in by_key), None):
            chosen[field] = found
        elif given or field in ("message", "member_id"):
            option = "--column" if field == "message" else f"--{field.removesuffix('_id')}-column"
            raise InputFileError(
                f"{name}: there is no column {given or field!r}, only {listed}. Name one "
                f"with {option}."
            )
    return chosen
