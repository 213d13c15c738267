"""Who is signed in, and the charts' figures."""

from contextlib import suppress
from typing import Annotated, Any

from aws_lambda_powertools.event_handler.openapi.params import Query

from presend.console.parameters import After
from presend.errors import StorageError
from presend.review.daily_counts import daily_counts
from presend.review.times import DAY, day_of
from presend.review.upkeep import convert
from presend.web.routing import Context, Router

router = Router()

_CONVERTING_SECONDS = 2


@router.route("GET /console/api/session")
def session(context: Context) -> dict[str, Any]:
    bundle, is_converted = context.service.bundle, True
    if reviews := context.service.resources.reviews:
        # A small store is converted here and now. The pages that need no store open without it.
        with suppress(StorageError):
            is_converted = convert(reviews, lambda: bundle.policy.strikes, _CONVERTING_SECONDS)
    return {
        "moderator": context.caller.name,
        "has_key": context.caller.role != "local",
        "is_recording": reviews is not None,
        "is_converted": is_converted,
        "can_edit_words": context.service.resources.bundles.location.is_editable,
        "bundle": bundle.manifest.version,
        "strikes": bundle.policy.strikes.model_dump(),
        "policies": bundle.policies.names,
    }


@router.route("GET /console/api/counts")
def counts(
    context: Context, days: Annotated[int, Query(ge=1, le=366)] = 30, after: After = ""
) -> dict[str, Any]:
    reviews = context.service.reviews()
    names = [day_of(reviews.now() - back * DAY) for back in reversed(range(days))]
    found, following = daily_counts(reviews.store, names[0], names[-1], after)
    return {"days": [{"day": n, "counts": found.get(n, {})} for n in names], "next": following}
