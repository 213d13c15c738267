"""Parameters that several of the console's routes take."""

from typing import Annotated

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field

After = Annotated[str, Query(pattern=r"^[0-9a-f-]{0,100}$")]
# Separated by commas, such as "category:spam,language:es". A case must have them all.
Tags = Annotated[str, Query(max_length=500)]
Offset = Annotated[int, Query(ge=0)]
ActionId = Annotated[str, Field(pattern=r"^[0-9a-f]{8,64}$")]


def tag_set(tags: str) -> frozenset[str]:
    return frozenset(filter(None, tags.split(",")))
