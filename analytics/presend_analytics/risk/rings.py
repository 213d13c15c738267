"""Rings: accounts that share an identifier. No step pairs members up, so none is quadratic."""

import hashlib

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, Window
from pyspark.sql import functions as F
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

_IDENTIFIER = ["kind", "value"]
_CONTACTS = "phone", "email", "handle", "payment_address"
# Whatever more accounts than this send is popular.
_MOST_ACCOUNTS = 1_000
# So few don't share a contact by chance, or a link that each of them spreads.
_FEW_ACCOUNTS = 5
_SPREAD, _SPREAD_WIDELY = 3, 5
_LARGE_SHARE = 0.3
# A member of whom nothing is known has 0.018.
_RISK_WITH_SIGNS = 0.025
_SCHEMA = "ring_id string, member_id string, kind string, value string"


def uses_of(messages: DataFrame) -> DataFrame:
    """A row for each member and identifier, unless they only passed on what was sent to them."""
    is_bait = (F.col("is_scam") & (F.col("harm") > 0)) | F.col("moves_off_platform")
    each = messages.select(
        "member_id",
        "recipient_id",
        "conversation",
        is_bait.alias("is_bait"),
        F.inline("identifiers"),
    )
    uses = each.groupBy("member_id", *_IDENTIFIER).agg(
        F.count_distinct("conversation").alias("reached"), F.bool_or("is_bait").alias("is_bait")
    )
    received = each.select(F.col("recipient_id").alias("member_id"), *_IDENTIFIER).distinct()
    return (
        uses.join(
            received.withColumn("was_received", F.lit(True)), ["member_id", *_IDENTIFIER], "left"
        )
        # A victim who warns friends quotes the scammer's number.
        .where(F.col("was_received").isNull() | (F.col("reached") >= _SPREAD_WIDELY))
        .drop("was_received")
    )


def copies_of(uses: DataFrame) -> DataFrame:
    texts = uses.where(F.col("kind").isin("script", "phrase"))
    return texts.groupBy("member_id").agg(F.max("reached").alias("copies"))


def links_of(uses: DataFrame, members: DataFrame) -> DataFrame:
    """The uses that join their member to a ring."""
    kind, is_bait, reached = F.col("kind"), F.col("is_bait"), F.col("reached")
    is_contact, is_link = kind.isin(*_CONTACTS), kind.isin("link", "site")
    spreads, has_signs = reached >= _SPREAD, F.col("own_risk") >= _RISK_WITH_SIGNS
    # Even a scammer sends stock lines and videos, so these must be a large part of what they send.
    relies_on_it = spreads & (reached >= _LARGE_SHARE * F.col("people"))
    is_suspect = (
        F.when(is_contact, is_bait | spreads | has_signs)
        .when(is_link, is_bait | (spreads & has_signs))
        .when(kind == "known_link", is_bait & relies_on_it & has_signs)
        .otherwise(relies_on_it & has_signs)
    )
    uses = (
        uses.where(kind != "phrase").join(members, "member_id").withColumn("is_suspect", is_suspect)
    )
    popularity = uses.groupBy(*_IDENTIFIER).agg(
        F.count("*").alias("accounts"),
        F.count_if("is_suspect").alias("suspects"),
        F.count_if(spreads).alias("spreaders"),
    )
    accounts, suspects = F.col("accounts"), F.col("suspects")
    is_few, is_telling = accounts <= _FEW_ACCOUNTS, 2 * suspects > accounts
    joins = (
        F.when(is_contact, is_few | is_telling)
        .when(
            is_link,
            (is_telling & (F.col("is_suspect") | spreads))
            | ((kind == "link") & is_few & (F.col("spreaders") == accounts)),
        )
        .otherwise(
            is_telling
            & (suspects > 1)
            & relies_on_it
            & (F.col("is_suspect") | (accounts - suspects <= 2))
        )
    )
    links = uses.join(popularity.where(accounts.between(2, _MOST_ACCOUNTS)), _IDENTIFIER).where(
        joins
    )
    joined = F.count("*").over(Window.partitionBy(*_IDENTIFIER))
    return links.withColumn("joined", joined).where("joined > 1").select("member_id", *_IDENTIFIER)


def rings_of(links: DataFrame) -> DataFrame:
    """Connected components, on the driver: the links are a small part of all the rows."""
    table = links.toArrow()
    members, own = np.unique(table["member_id"].to_numpy(), return_inverse=True)
    _, shared = np.unique(
        table["kind"].to_numpy() + " " + table["value"].to_numpy(), return_inverse=True
    )
    size = len(members) + len(table)
    edges = coo_array((np.ones(len(table)), (own, len(members) + shared)), shape=(size, size))
    labels, names = connected_components(edges, directed=False)[1], dict[int, str]()
    # Named after its first member, so that a ring keeps its id from run to run.
    for member, label in zip(members, labels, strict=False):
        names.setdefault(label, "ring-" + hashlib.sha256(member.encode()).hexdigest()[:10])
    ring_ids = pa.array([names[label] for label in labels[own]], pa.string())
    return links.sparkSession.createDataFrame(table.add_column(0, "ring_id", ring_ids), _SCHEMA)


def with_rings(features: DataFrame, rings: DataFrame) -> DataFrame:
    """`linked_accounts` is the highest own risk among the others in a member's ring."""
    kinds = F.array_sort(F.collect_set(F.regexp_replace("kind", "known_link|site", "link"))).alias(
        "shared"
    )
    members = (
        rings.groupBy("member_id", "ring_id")
        .agg(kinds)
        .join(features.select("member_id", "own_risk"), "member_id")
    )
    ring, risk = Window.partitionBy("ring_id"), F.col("own_risk")
    ranked = ring.orderBy(risk.desc()).rowsBetween(
        Window.unboundedPreceding, Window.unboundedFollowing
    )
    first, second = (F.nth_value(risk, place).over(ranked) for place in (1, 2))
    members = members.select(
        "member_id",
        "ring_id",
        "shared",
        (F.count("*").over(ranked) - 1).alias("linked"),
        F.when(risk == first, second).otherwise(first).alias("linked_accounts"),
    )
    return features.join(members, "member_id", "left").fillna(0, ["linked_accounts"])
