"""Each member's side of each conversation, beside what the other side did."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

# Someone who was approached is less likely to be the aggressor, even where we saw no attack.
_WEIGHT_IF_APPROACHED = 0.5
_PESTERING_MESSAGES = 3
# No provocation excuses this many more threats or come-ons than came back.
_INEXCUSABLE = 3


def sides_of(messages: DataFrame) -> DataFrame:
    """`blame` is 0 where the other person attacked first, or worse. Harms are weighted by it."""
    harm, turn = F.col("harm"), F.col("turn")

    def harm_if(condition: Column) -> Column:
        return F.sum(F.when(condition, harm).otherwise(0))

    is_offence = (harm > 0) | F.col("follows_refusal")
    own = messages.groupBy("member_id", "recipient_id", "conversation").agg(
        F.count("*").alias("sent"),
        F.min(turn).alias("first_turn"),
        harm_if(~F.col("is_scam")).alias("abuse"),
        harm_if(F.col("is_scam")).alias("scam"),
        harm_if(F.col("is_grave")).alias("grave"),
        F.count_if("moves_off_platform").alias("invitations"),
        F.count_if("follows_refusal").alias("after_refusal"),
        F.count_if("is_menacing").alias("menaces"),
        F.count_if("is_refusal").alias("refusals"),
        F.min(F.when(is_offence, turn)).alias("first_offence"),
        F.min(F.when(F.col("is_provoking"), turn)).alias("first_provocation"),
    )
    theirs = own.select(
        F.col("member_id").alias("recipient_id"),
        "conversation",
        F.col("sent").alias("their_sent"),
        F.col("menaces").alias("their_menaces"),
        F.col("refusals").alias("their_refusals"),
        F.col("first_provocation").alias("their_provocation"),
    )
    sides = own.join(theirs, ["recipient_id", "conversation"], "left").fillna(
        0, ["their_sent", "their_refusals", "their_menaces"]
    )
    mine = F.least("first_offence", "first_provocation")
    was_provoked = F.col("their_provocation") < F.nvl(mine, F.lit(2**62))
    has_opened = F.col("first_turn") == 1
    # The models may have missed the first attack, and then the answer to it looks like the first.
    lead = F.col("menaces") - F.col("their_menaces")
    is_spared = (lead < 0) | (F.nvl(was_provoked, F.lit(False)) & (lead < _INEXCUSABLE))
    blame = F.when(is_spared, 0.0).when(has_opened, 1.0).otherwise(_WEIGHT_IF_APPROACHED)
    return sides.withColumn("blame", blame).withColumns(
        {
            **{
                name: F.round(F.col(name) * F.col("blame")).cast("long")
                for name in ("abuse", "scam", "grave")
            },
            "has_approached": has_opened & F.col("recipient_id").isNotNull(),
            "has_pestered": (F.col("after_refusal") >= _PESTERING_MESSAGES) & (F.col("blame") > 0),
        }
    )
