"""What a check asks of the providers, and how their answers and failures are counted."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from presend.errors import PresendError
from presend.policy.actions import Verdict
from presend.review.masking import mask_contacts
from presend.runtime.telemetry import Outcome
from presend.service.models import Source
from presend.signals.outside import Outside

if TYPE_CHECKING:
    from presend.providers.consulting import Findings, Providers


class Consulted(NamedTuple):
    outside: Outside = Outside()
    # The vendor's opinion, even in shadow.
    vendor_says_spam: bool | None = None
    vendor: Source | None = None
    problems: tuple[str, ...] = ()

    @property
    def error(self) -> str:
        return "; ".join(self.problems)

    def count_against(self, own: Verdict, outcome: Outcome) -> None:
        if (is_spam := self.vendor_says_spam) is not None:
            outcome.counts["VendorChecks"] += 1
            outcome.counts["VendorDisagreements"] += is_spam != (own != "appropriate")
            outcome.counts["VendorNewlyFlagged"] += is_spam and own == "appropriate"


def consult(
    providers: "Providers | None",
    text: str,
    member_id: str | None,
    address: str | None,
    outcome: Outcome,
) -> Callable[[], Consulted]:
    """Starts the calls, and gives a function that waits for them."""
    if providers is None:
        return Consulted
    masked = (lambda: mask_contacts(text).text) if text.strip() else None
    wait = providers.consult(masked, member_id, address)
    return lambda: _consulted(providers, wait(), outcome)


def _consulted(providers: "Providers", found: "Findings", outcome: Outcome) -> Consulted:
    problems = [
        f"{_cause(f)}, so the sender's address was not judged" for f in found.address_failures
    ]
    for failure in filter(None, (found.opinion_failure, *found.address_failures)):
        outcome.note_provider_failure(failure)
    if found.is_over_quota:
        outcome.counts["SkippedAddresses"] += 1
        problems.append("CleanTalk's rate limit is reached, so the sender's address was not judged")
    vendor, opinion = providers.vendor, found.opinion
    is_used = vendor is not None and not vendor.is_shadow
    if is_used and found.opinion_failure:
        problems.insert(0, f"{_cause(found.opinion_failure)}, so our own models judged the text")
    outside = Outside(has_bad_ip=bool(found.has_bad_ip), country=found.country)
    consulted = Consulted(outside, opinion.is_spam if opinion else None, None, tuple(problems))
    if not (vendor and is_used and opinion):
        return consulted
    reasons = ["spam" if opinion.is_spam else "not spam", *opinion.codes]
    source = Source(name=vendor.service.name, reasons=reasons)
    return consulted._replace(outside=outside._replace(is_spam=opinion.is_spam), vendor=source)


def _cause(failure: Exception) -> str:
    return str(failure) if isinstance(failure, PresendError) else "a provider failed"
