"""The requests that the service takes, and the answer that it gives."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from presend.result import Answer
from presend.signals.context import Speaker, Turn, within_limits

Id = Annotated[str, Field(min_length=1, max_length=256, coerce_numbers_to_str=True)]
Reason = Annotated[str, Field(max_length=2_000)]


class EarlierMessage(BaseModel):
    speaker: Speaker = Field(alias="from")
    text: str


class InConversation(BaseModel):
    context: list[EarlierMessage] | None = Field(
        default=None,
        description="Oldest first. Past 20 messages or 20,480 bytes, the oldest are left out.",
    )
    recipient_id: Id | None = None
    policy: str | None = Field(default=None, description="A preset, or a policy of the bundle's.")

    @property
    def turns(self) -> tuple[Turn, ...]:
        return within_limits(Turn(each.speaker, each.text) for each in self.context or ())


class CheckRequest(InConversation):
    message: str = Field(description="At most 20,480 bytes of UTF-8.")
    member_id: Id | None = None
    message_id: Id | None = None
    stage: Literal["draft", "sent"] = "draft"


class RestrictionAnswer(BaseModel):
    by: Literal["system", "moderator"]
    since: str
    until: str
    permanent: bool = Field(default=False, description="Present for a ban.")


class StandingAnswer(BaseModel):
    status: Literal["good", "warned", "restricted", "unknown"]
    restriction: RestrictionAnswer | None


class CheckAnswer(Answer):
    recorded: bool = Field(default=False, description='Present at the stage "sent".')
    case_id: str = Field(default="", description="Present if a case was recorded.")
    member: StandingAnswer | None = Field(default=None, description="Present with recording on.")
    store_error: str = Field(default="", description="Present if the review store failed.")
