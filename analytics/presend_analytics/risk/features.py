"""What is known of each member. Each feature counts only what chance would not explain."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

# The shares that a blameless member may reach, from false alarms and bad luck.
_FLAGGED, _GRAVE, _SCAM = 0.02, 0.002, 0.005
_INVITING, _REFUSED, _PESTERED, _UNANSWERED = 0.25, 0.1, 0.01, 0.5
_SUSTAINED = 1.0
_LEAST_COPIES = 3


def excess(count: Column, among: Column, usual_share: float) -> Column:
    """How far a count is past two standard deviations above the usual. So volume alone is 0."""
    expected = among * usual_share
    return F.greatest(count - expected - 2 * F.sqrt(expected), F.lit(0.0))


def counts_of(sides: DataFrame, copies: DataFrame) -> DataFrame:
    approached, is_blamed = F.col("has_approached"), F.col("blame") > 0
    is_sustained = excess(F.col("abuse") / 100, F.col("sent"), _FLAGGED) > _SUSTAINED
    counts = sides.groupBy("member_id").agg(
        F.sum("sent").alias("messages"),
        F.count("recipient_id").alias("people"),
        F.count_if(approached).alias("approached"),
        *((F.sum(name) / 100).alias(f"{name}_total") for name in ("abuse", "scam", "grave")),
        F.count_if(F.col("abuse") > 0).alias("abused"),
        F.count_if(F.col("scam") > 0).alias("baited"),
        F.count_if(F.col("grave") > 0).alias("threatened"),
        F.count_if(is_sustained).alias("targeted"),
        F.count_if("has_pestered").alias("pestered"),
        F.count_if(approached & is_blamed & (F.col("invitations") > 0)).alias("invited"),
        F.count_if(approached & is_blamed & (F.col("their_refusals") > 0)).alias("refused_by"),
        F.count_if(approached & (F.col("their_sent") == 0)).alias("ignored_by"),
    )
    return counts.join(copies, "member_id", "left").fillna(0, ["copies"])


def with_features(counts: DataFrame) -> DataFrame:
    ignored, approached = counts.agg(F.sum("ignored_by"), F.sum("approached")).first()
    # On some platforms, and in an export of one side only, hardly anyone is answered.
    usually_ignored = max(_UNANSWERED, ignored / approached if approached else 0)
    c = F.col
    unwelcome = (c("ignored_by") + c("refused_by") + c("baited")) / F.greatest(
        c("people"), F.lit(1)
    )
    too_unwelcome = F.least(F.greatest(unwelcome - usually_ignored, F.lit(0.0)), F.lit(1.0))
    amounts = {
        "abuse": excess(c("abuse_total"), c("messages"), _FLAGGED),
        "sustained_abuse": c("targeted"),
        "threats": excess(c("grave_total"), c("messages"), _GRAVE),
        "pestering": excess(c("pestered"), c("people"), _PESTERED),
        "scams": excess(c("scam_total"), c("messages"), _SCAM),
        "off_platform": excess(c("invited"), c("approached"), _INVITING),
        "refused": excess(c("refused_by"), c("approached"), _REFUSED),
        "unanswered": excess(c("ignored_by"), c("approached"), usually_ignored),
        # A stock opener that people answer is no fault.
        "repeated_text": F.greatest(c("copies") * too_unwelcome - _LEAST_COPIES, F.lit(0.0)),
    }
    return counts.withColumns({name: F.round(F.log1p(each), 6) for name, each in amounts.items()})
