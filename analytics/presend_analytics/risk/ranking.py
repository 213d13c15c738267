"""The quick half of a run: from checked messages to rings, risks and the report."""

from pyspark.sql import SparkSession

from presend.runtime.progress import say
from presend_analytics.risk import rings as ring_finding
from presend_analytics.risk.conversations import sides_of
from presend_analytics.risk.features import counts_of, with_features
from presend_analytics.risk.fitting import fit
from presend_analytics.risk.reasons import members_of
from presend_analytics.risk.report import render
from presend_analytics.risk.results import SCRATCH
from presend_analytics.risk.summary import Summary, excerpts_of, riskiest_rings, spread_of, top_of
from presend_analytics.risk.weights import OWN_FEATURES, Weights
from presend_analytics.session import fit_partitions
from presend_analytics.storage import Folder


def rank(
    spark: SparkSession,
    out: Folder,
    summary: Summary,
    weights: Weights,
    banned: list[str] | None,
    top: int,
) -> None:
    """Fills in the rest of `summary`."""
    fit_partitions(spark, summary.messages)
    scratch, messages = (
        out / SCRATCH,
        spark.read.parquet(out.url("messages")).where("fault IS NULL"),
    )
    say("Counting what each member did.")
    sides = scratch.keep(sides_of(messages), "sides")
    uses = scratch.keep(ring_finding.uses_of(messages), "uses")
    counts = scratch.keep(counts_of(sides, ring_finding.copies_of(uses)), "counts")
    # With the default weights, so that fitting new ones changes no ring.
    own = with_features(counts).withColumn("own_risk", Weights().risk(OWN_FEATURES))
    say("Finding rings.")
    links = ring_finding.links_of(uses, own.select("member_id", "own_risk", "people"))
    rings = out.keep(ring_finding.rings_of(links), "rings")
    features = scratch.keep(ring_finding.with_rings(own, rings), "features")
    if banned:
        weights, found, before, after = fit(features, banned, weights)
        summary.notes.append(
            f"The weights were fitted to {found:,} of the {len(banned):,} banned members. "
            f"Cross-validated, the AUC went from {before:.3f} to {after:.3f}."
        )
        out.write("weights.json", weights.model_dump_json(indent=2))
    say("Ranking the members.")
    members = scratch.keep(
        members_of(spark.read.parquet(out.url("users")), features, weights), "ranked"
    )
    out.keep(members.orderBy(members.log_odds.desc(), "member_id").drop("log_odds"), "members")
    summary.spread, summary.top = spread_of(members), top_of(members, top)
    excerpts = excerpts_of(messages, sides, [member["member_id"] for member in summary.top])
    for member in summary.top:
        member["excerpts"] = excerpts.get(member["member_id"], [])
    summary.rings, summary.ring_count = (
        riskiest_rings(rings, members),
        rings.select("ring_id").distinct().count(),
    )
    out.write("report.html", render(summary))
