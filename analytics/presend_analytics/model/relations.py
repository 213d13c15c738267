"""The kinds of entity and relation. A new kind of relation is one line in `RELATIONS`."""

from typing import Literal, NamedTuple

ENTITY_TYPES = "user", "content", "collection", "media"


class RelationType(NamedTuple):
    name: str
    subject_type: str
    object_type: str


RELATIONS = (
    RelationType("is_created_by", "content", "user"),
    RelationType("is_sent_to", "content", "user"),
    RelationType("is_reply_to", "content", "content"),
    RelationType("is_in_collection", "content", "collection"),
    RelationType("is_body_media_of", "media", "content"),
    RelationType("is_title_media_of", "media", "content"),
    RelationType("is_profile_media_of", "media", "user"),
    RelationType("is_owned_by", "collection", "user"),
    RelationType("is_member_of", "user", "collection"),
    RelationType("follows", "user", "user"),
)


class Step(NamedTuple):
    """A relation to follow, and the side of it to arrive at."""

    relation: str
    towards: Literal["subject", "object"]


def objects_of(relation: str) -> Step:
    """From a reply, `objects_of("is_reply_to")` leads to its parent."""
    return Step(relation, "object")


def subjects_of(relation: str) -> Step:
    """From a post, `subjects_of("is_reply_to")` leads to its replies."""
    return Step(relation, "subject")
