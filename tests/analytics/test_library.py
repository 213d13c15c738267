import json
from collections import Counter

import pytest

from needs import needs_spark
from presend import UnknownPolicyError

pytestmark = needs_spark


@pytest.fixture(scope="module")
def analytics():
    import presend_analytics

    return presend_analytics


@pytest.fixture(scope="module")
def spark():
    from presend_analytics.session import spark_session

    with spark_session("local[1]") as session:
        session.conf.set("spark.sql.shuffle.partitions", "1")
        yield session


def entity(kind, number, **more):
    return {"entityType": kind, "id": number, **more}


def relation(subject, name, target):
    return {
        "entityType": "relation",
        "subjectId": subject,
        "relationType": name,
        "objectId": target,
    }


def write_lines(path, rows):
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(row if isinstance(row, str) else json.dumps(row) for row in rows))
    return path


def pairs(table, *columns):
    return sorted(tuple(row) for row in table.select(*columns).collect())


# User 1 and content 1 share a number, as in most databases.
THREAD = [
    *(entity(kind, n) for kind in ("user", "content") for n in (1, 2)),
    entity("media", 8, mediaType="text", value="a post"),
    entity("media", 9, mediaType="text", value="a reply"),
    relation(1, "is_created_by", 2),
    relation(2, "is_created_by", 1),
    relation(2, "is_reply_to", 1),
    relation(8, "is_body_media_of", 1),
    relation(9, "is_body_media_of", 2),
    relation(1, "likes", 1),
]
BAD_ROWS = {
    "{broken": "",
    json.dumps(entity("robot", 5)): "entityType is not",
    json.dumps(entity("user", None)): "no id",
    json.dumps(entity("user", 1)): "same type and id",
    json.dumps(relation(1, "hates", 2)): "not declared",
    json.dumps(relation(8, "is_created_by", 1)): "subjectId",
    json.dumps(relation(1, "is_created_by", 7)): "objectId",
    json.dumps(relation(2, "is_reply_to", 1)): "repeats",
}


@pytest.fixture(scope="module")
def export(analytics, spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("thread")
    types = (*analytics.RELATIONS, analytics.RelationType("likes", "user", "content"))
    path = write_lines(folder / "rows.jsonl", [*THREAD, *BAD_ROWS])
    return analytics.read_export(spark, path, folder / "scratch", types)


def test_each_bad_row_is_set_aside_with_its_line_and_cause(export):
    causes = dict(export.set_aside.collect())
    assert len(causes) == len(BAD_ROWS)
    for number, cause in enumerate(BAD_ROWS.values(), len(THREAD) + 1):
        assert cause in causes[f"line {number}"]
    assert export.graph.entities.count() + export.graph.relations.count() == len(THREAD)


def test_a_query_works_out_which_side_is_the_subject(analytics, export):
    graph = export.graph
    users, media, contents = map(graph.of_type, ("user", "media", "content"))
    written = graph.related(users, ["is_created_by", "is_body_media_of"])
    assert pairs(written, "start_id", "value") == [("1", "a reply"), ("2", "a post")]
    authors = graph.related(media, ["is_body_media_of", "is_created_by"])
    assert pairs(authors, "start_id", "entity_type", "id") == [
        ("8", "user", "2"),
        ("9", "user", "1"),
    ]
    for step, pair in {analytics.objects_of: ("2", "1"), analytics.subjects_of: ("1", "2")}.items():
        assert pairs(graph.related(contents, [step("is_reply_to")]), "start_id", "id") == [pair]
    assert pairs(graph.related(users, ["likes"]), "start_id", "id") == [("1", "1")]
    assert graph.related(users.limit(0), ["likes"]).count() == 0


def test_an_ambiguous_or_impossible_query_says_why(analytics, export):
    graph = export.graph
    users = graph.of_type("user")
    for start, path, cause in [
        (users, ["is_created_by", "is_reply_to"], "either way"),
        (users, ["is_body_media_of"], "from media to content, and can't be followed from user"),
        (users, [analytics.objects_of("is_created_by")], "that way"),
        (users, ["adores"], "no relation 'adores'"),
        (users, "likes", "must be a list"),
        (graph.entities, ["likes"], "content, media, user"),
        (users.select("id"), ["likes"], "needs the column entity_type"),
    ]:
        with pytest.raises(analytics.QueryError, match=cause):
            graph.related(start, path)


def test_deleting_an_entity_takes_its_relations_and_no_others(export):
    left = export.graph.without(export.graph.of_type("user").where("id = '1'"))
    assert left.entities.count() == 5
    assert pairs(left.relations, "subject_id", "relation_type") == [
        ("1", "is_created_by"),
        ("2", "is_reply_to"),
        ("8", "is_body_media_of"),
        ("9", "is_body_media_of"),
    ]


@pytest.mark.parametrize(
    "form", ["rows.csv", "folder/rows.csv", "folder/rows.jsonl", "folder/rows.parquet"]
)
def test_a_flat_export_converts_the_same_from_each_format(analytics, spark, tmp_path, form):
    import pandas

    from presend_analytics.risk.messages import messages_of

    table = pandas.DataFrame(
        {
            "Text": ['say "hi",\nthen é', "to nobody", "from nobody", None],
            "sender_id": [1, 2, None, 1],
            "to": [2, None, 1, 2],
            "sent_at": ["2026-01-02T03:04:05Z", "1767323045000", "", ""],
        }
    )
    (path := tmp_path / form).parent.mkdir(exist_ok=True)
    {
        ".csv": lambda: table.to_csv(path, index=False),
        ".jsonl": lambda: table.to_json(path, orient="records", lines=True),
        ".parquet": lambda: table.to_parquet(path),
    }[path.suffix]()
    export = analytics.read_export(spark, tmp_path / form.partition("/")[0], tmp_path / "scratch")
    found = messages_of(export.graph).selectExpr(
        "member_id", "recipient_id", "text", "unix_seconds(created_at)"
    )
    assert pairs(found, "*") == [
        ("1", "2", table.Text[0], 1767323045),
        ("2", None, "to nobody", 1767323045),
    ]
    assert pairs(export.set_aside, "cause") == [
        ("the row has no member.",),
        ("the row has no message.",),
    ]


TEXTS = [
    "hello",
    "😀 this is sh1t",
    "I will kill you",
    "ring 07700 900123",
    "",
    "te odio",
    "lend me $500",
]


def answer_of(row):
    answer = row.check.asDict(True)
    assert answer.pop("error") is None
    signals = [{k: v for k, v in each.items() if v is not None} for each in answer["signals"]]
    return answer | {"signals": signals}


def test_a_column_gets_exactly_the_moderators_answers_from_one_load(analytics, spark, moderator):
    rows = list(enumerate([*TEXTS, None, "a" * 30_000]))
    table = spark.createDataFrame(rows, "n int, `the.text` string").repartition(3)

    def loaded(batches):
        import os

        import pyarrow

        from presend_analytics.bundles import _loaded

        list(batches)
        yield pyarrow.record_batch({"it": [str((os.getpid(), *map(id, _loaded.values())))]})

    before = None
    for policy in None, "bio":
        *found, missing, overlong = sorted(
            analytics.with_checks(table, "the.text", policy=policy).collect()
        )
        assert list(map(answer_of, found)) == [
            moderator.check(t, policy=policy).to_dict() for t in TEXTS
        ]
        assert (missing.check.verdict, overlong.check.verdict) == (None, None)
        assert "size limit" in overlong.check.error
        seen = spark.range(0, 6, 1, 6).mapInArrow(loaded, "it string").collect()
        holders = {row.it for row in seen if not row.it.endswith(",)")}
        assert holders
        assert before is None or before <= holders
        before = holders
    with pytest.raises(UnknownPolicyError):
        analytics.with_checks(table, "the.text", policy="nope")
    with pytest.raises(analytics.QueryError, match="no column of text"):
        analytics.with_checks(table, "n")


def test_a_stream_that_is_restarted_from_its_checkpoint_answers_each_row_once(
    analytics, spark, moderator, tmp_path
):
    def run():
        arriving = spark.readStream.schema("message string").json(str(tmp_path / "in"))
        writer = analytics.with_checks(arriving).writeStream.trigger(availableNow=True)
        writer.start(
            str(tmp_path / "out"), checkpointLocation=str(tmp_path / "point")
        ).awaitTermination()

    write_lines(tmp_path / "in/1.jsonl", [{"message": text} for text in TEXTS[:3]])
    run()
    # As if it had crashed between writing a batch and noting that it had.
    commits = list((tmp_path / "point/commits").glob("*0*"))
    assert commits
    for path in commits:
        path.unlink()
    write_lines(tmp_path / "in/2.jsonl", [{"message": text} for text in TEXTS[3:]])
    run()
    run()
    rows = spark.read.parquet(str(tmp_path / "out")).collect()
    assert Counter(row.message for row in rows) == Counter(TEXTS)
    assert all(answer_of(row) == moderator.check(row.message).to_dict() for row in rows)


def test_a_link_that_ten_thousand_members_share_joins_nobody(spark):
    from presend_analytics.risk.rings import links_of, rings_of, uses_of

    messages = spark.range(10_000).selectExpr(
        "string(id) AS member_id",
        "'x' AS recipient_id",
        "string(id) AS conversation",
        "100 AS harm",
        "true AS is_scam",
        "false AS moves_off_platform",
        # The first five accounts make a chain, in which each shares a number with the next.
        """filter(array(
            named_struct('kind', 'site', 'value', 'a.example'),
            named_struct('kind', 'phone', 'value', string(id)),
            named_struct('kind', 'phone', 'value', string(id + 1))
        ), each -> id < 5 OR each.kind = 'site') AS identifiers""",
    )
    members = messages.selectExpr("member_id", "0.9 AS own_risk", "1 AS people")
    rings = rings_of(links_of(uses_of(messages), members)).collect()
    assert {row.member_id for row in rings} == set("01234")
    assert len({row.ring_id for row in rings}) == 1
    assert rings_of(links_of(uses_of(messages), members.limit(0))).count() == 0
