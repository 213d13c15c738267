"""The requests that the service takes, and the answer that it gives."""

import ipaddress
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, Field
from pydantic_core import PydanticCustomError

from presend.result import Answer
from presend.signals.context import Speaker, Turn, within_limits

Id = Annotated[str, Field(min_length=1, max_length=256, coerce_numbers_to_str=True)]
Reason = Annotated[str, Field(max_length=2_000)]


def plain_address(text: str) -> str | None:
    """One spelling for each IP address. None for anything else."""
    try:
        address = ipaddress.ip_address(text.strip().partition("%")[0][:64])
    except ValueError:
        return None
    return str(getattr(address, "ipv4_mapped", None) or address)


def _address(text: str) -> str:
    if (address := plain_address(text)) is None:
        raise PydanticCustomError("ip_address", "not an IP address")
    return address


Address = Annotated[
    str, AfterValidator(_address), Field(description="The sender's IP address. It is never kept.")
]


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
    sender_ip: Address | None = None


class RestrictionAnswer(BaseModel):
    by: Literal["system", "moderator"]
    since: str
    until: str
    permanent: bool = Field(default=False, description="Present for a ban.")


class StandingAnswer(BaseModel):
    status: Literal["good", "warned", "restricted", "unknown"]
    restriction: RestrictionAnswer | None


class Source(BaseModel):
    name: str = Field(description='"dictionary", "models", "rules", or a provider.')
    reasons: list[str]


class Consultation(BaseModel):
    country: str = Field(default="", description="Present where the sender's address has one.")
    provider_error: str = Field(default="", description="Present if a provider failed.")

    def note(self, country: str | None, error: str) -> None:
        if country:
            self.country = country
        if error:
            self.provider_error = error


class Recorded(BaseModel):
    recorded: bool = Field(default=False, description='Present at the stage "sent".')
    case_id: str = Field(default="", description="Present if a case was recorded.")
    member: StandingAnswer | None = Field(default=None, description="Present with recording on.")
    store_error: str = Field(default="", description="Present if the review store failed.")

    @property
    def is_restricted(self) -> bool:
        return bool(self.member and self.member.restriction)


class CheckAnswer(Recorded, Consultation, Answer):
    vendor: Source | None = Field(default=None, description="Present if a vendor judged the text.")
