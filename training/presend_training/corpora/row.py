"""What a reader yields."""

from dataclasses import dataclass

from presend.files.example import Example
from presend.models.categories import CATEGORIES

# The group of examples that nobody checked for abuse.
PRESUMED = "presumed"


@dataclass(frozen=True, slots=True)
class Row:
    example: Example
    # Whether the publisher chose the example's split. If not, a hash did.
    official_split: bool = False


def no_abuse() -> dict[str, float]:
    """Return the categories of a wholly inoffensive row. No abuse set asks about spam."""
    return {name: 0.0 for name in CATEGORIES if name != "spam"}
