"""One run of `presend risk`. All that can be refused is refused before Spark starts."""

from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from presend.bundle.locations import locate_bundle
from presend.errors import InputFileError
from presend.review.cases import Referral
from presend.review.referrals import refer
from presend.review.service import ReviewService, open_reviews
from presend.runtime.progress import say
from presend_analytics import RELATIONS, RelationType, read_export
from presend_analytics.model.graph import check_types
from presend_analytics.risk import results
from presend_analytics.risk.checking import check_export
from presend_analytics.risk.fitting import read_banned
from presend_analytics.risk.ranking import rank
from presend_analytics.risk.summary import Summary
from presend_analytics.risk.weights import Weights, read_weights
from presend_analytics.session import spark_session
from presend_analytics.storage import Folder, is_url


def run_risk(arguments: Namespace) -> None:
    source, out = arguments.file, Folder(arguments.out)
    if not (is_url(source) or arguments.reuse or Path(source).exists()):
        raise InputFileError(f"{source}: there is no such file.")
    check_types(types := (*RELATIONS, *map(RelationType._make, arguments.relation)))
    weights = read_weights(arguments.weights) if arguments.weights else Weights()
    banned = read_banned(arguments.banned) if arguments.banned else None
    contents = locate_bundle(arguments.bundle).current()
    # Never PRESEND_STORE alone: a report must not open cases unasked.
    if reviews := open_reviews(arguments.store) if arguments.store else None:
        reviews.probe()
    results.claim(out, source)
    summary = results.earlier_summary(out, source) if arguments.reuse else None
    columns = {
        "message": arguments.column,
        "member_id": arguments.member_column,
        "recipient_id": arguments.recipient_column,
    }
    try:
        with spark_session(arguments.master) as spark:
            if summary is None:
                export = read_export(
                    spark, source, (out / results.SCRATCH).location, types, **columns
                )
                summary = check_export(export, contents, arguments.policy, out)
                results.note_checked(out, source, summary)
            rank(spark, out, summary, weights, banned, arguments.top)
    finally:
        # It holds a copy of every message.
        with suppress(OSError):
            out.delete(results.SCRATCH)
    _print(summary, out)
    if reviews:
        _open_cases(reviews, summary)


def _print(summary: Summary, out: Folder) -> None:
    for note in summary.notes:
        say(note)
    for cause, count in summary.set_aside.items():
        say(f"Set aside {count:,}: {cause}")
    print(
        f"Messages: {summary.messages:,}. Rows set aside: {sum(summary.set_aside.values()):,}. "
        f"Members: {sum(summary.spread):,}. Top members: {len(summary.top):,}. "
        f"Rings: {summary.ring_count:,}. See {out.location}/report.html"
    )


def _open_cases(reviews: ReviewService, summary: Summary) -> None:
    opened = sum(
        refer(reviews, each["member_id"], Referral.model_validate(each), each["excerpts"])
        for each in summary.top
    )
    print(f"Cases opened: {opened:,}. Members who already had one: {len(summary.top) - opened:,}.")
