"""Fields that several routes take."""

from typing import Annotated

from pydantic import Field

Id = Annotated[str, Field(min_length=1, max_length=256, coerce_numbers_to_str=True)]
Reason = Annotated[str, Field(max_length=2_000)]
