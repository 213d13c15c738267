"""The console's word changes as store format 1 kept them, without their rows."""

from pydantic import BaseModel

from presend.review.records import readable
from presend.review.stores.interface import Store


class NotedChange(BaseModel):
    moderator: str
    change: str
    term: str
    at: float


def noted_changes(store: Store) -> list[NotedChange]:
    """Newest first."""
    found = (readable(NotedChange, record) for record in store.owned_by("words", "change/"))
    return [change for change in found if change]
