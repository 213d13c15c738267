"""A member's risk, with its reasons in words."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from presend_analytics.risk.weights import FEATURES, Weights

# A feature that adds less than this to the log-odds is not worth a moderator's reading.
_LEAST_TERM = 0.15


def members_of(users: DataFrame, features: DataFrame, weights: Weights) -> DataFrame:
    """Every user, with `log_odds` to rank those whose risk rounds to 1."""
    known = users.select(F.col("id").alias("member_id")).join(features, "member_id", "left")
    words = _words()
    terms = (
        F.struct(weights.term(name).alias("term"), words[name].alias("words")) for name in FEATURES
    )
    telling = F.filter(F.array(*terms), lambda each: each["term"] >= _LEAST_TERM)
    return known.fillna(0, list(FEATURES)).select(
        "member_id",
        weights.risk().alias("risk"),
        F.sort_array(telling, asc=False)["words"].alias("reasons"),
        "ring_id",
        weights.log_odds().alias("log_odds"),
    )


def _words() -> dict[str, Column]:
    def count(name: str, one: str, many: str) -> Column:
        noun = F.when(F.col(name) == 1, one).otherwise(many)
        return F.concat_ws(" ", F.format_number(name, 0), noun)

    def conversations(name: str) -> Column:
        return count(name, "conversation", "conversations")

    def people(name: str) -> Column:
        return count(name, "person", "people")

    say, approached = F.format_string, people("approached")
    messages = count("messages", "message", "messages")
    shared = F.array_join(
        F.transform("shared", lambda kind: F.regexp_replace(kind, "_", " ")), ", "
    )
    return {
        "abuse": say(
            "Was abusive, unprovoked, in %s (of %s in all).", conversations("abused"), messages
        ),
        "sustained_abuse": say("Kept up the abuse in %s.", conversations("targeted")),
        "threats": say(
            "Sent threats, hate or calls to self-harm in %s.", conversations("threatened")
        ),
        "pestering": say("Kept writing to %s who had refused.", people("pestered")),
        "scams": say(
            "Sent spam, suspicious links or requests for money in %s.", conversations("baited")
        ),
        "off_platform": say(
            "Asked %s of the %s they approached to move to another app.",
            F.format_number("invited", 0),
            approached,
        ),
        "refused": say(
            "Was refused by %s of the %s they approached.",
            F.format_number("refused_by", 0),
            approached,
        ),
        "unanswered": say(
            "Got no reply from %s of the %s they approached.",
            F.format_number("ignored_by", 0),
            approached,
        ),
        "repeated_text": say("Sent the same text in %s.", conversations("copies")),
        "linked_accounts": say(
            "Is linked to %s (shared: %s).",
            count("linked", "other account", "other accounts"),
            shared,
        ),
    }
