"""A format-1 store gains filters, histories and counts, and says all that it said before."""

import json
from dataclasses import replace

import pytest

from compatibility import stored
from compatibility.calling import STORE_KINDS, console, invoke, request, restore_store
from compatibility.recording import assert_kept, recorded
from presend.review.repository import case_key
from presend.review.stores.locations import open_store
from presend.review.transparency import transparency_rows


@pytest.fixture(params=[*STORE_KINDS, "postgresql"])
def store(request, moto_endpoint, tmp_path):
    postgres = request.param == "postgresql" and request.getfixturevalue("postgres")
    return restore_store(request.param, tmp_path, postgres)


def bodies(store, **steps):
    # Each of these converts for a limited time, so a busy machine needs several.
    converting = dict.fromkeys([*map(str, range(9)), "convert"], console("GET session"))
    run = invoke(converting | steps, PRESEND_STORE=store)
    assert {answer["status"] for answer in run.answers.values()} == {200}, run.answers
    return {name: answer["body"] for name, answer in run.answers.items()}


def test_converting_changes_no_answer_and_no_count(store):
    before = list(transparency_rows(open_store(str(store)), None, None, None))
    found = bodies(store, totals=console("GET totals?lane=open"))
    assert found["convert"]["is_converted"]
    assert found["totals"]["by_tag"]["source:dictionary"] == 2
    assert list(transparency_rows(open_store(str(store)), None, None, None)) == before
    assert dict(row[1::3] for row in before if not row[2])["appeals"] == 3
    assert_kept(recorded("moderators_view"), stored.moderators_view(store), tolerance=0)


def test_an_old_restriction_falls_and_returns_with_its_strike(store):
    case_id = recorded("case_ids")["x1"]
    decision = {"status": "dismissed", "revision": 0, "action_id": "a" * 8}
    found = bodies(
        store,
        statement=request(f"GET /v1/cases/{recorded('case_ids')['x2']}/statement"),
        dismissed=console(f"POST cases/{case_id}/decision", decision),
        undone=console("POST decisions/undo", {"undoes": "a" * 8, "case_ids": [case_id]}),
        member=request("GET /v1/members/restricted"),
        log=console("GET member/log?member_id=suspended"),
    )
    assert found["statement"]["measures"][-1]["type"] == "restriction"
    assert found["dismissed"]["restriction"] is None
    assert_kept(recorded("review_loop")["member restricted"], found["member"])
    assert found["log"]["entries"][0]["restriction"]["moderator"] == "moderator"


def test_a_restriction_that_a_crash_left_in_format_1_is_lifted(store):
    records = open_store(str(store))
    record = records.get(case_key(recorded("case_ids")["restriction appeal"]))
    case = json.loads(record.data)
    upheld = {"status": "dismissed", "moderator": "ana", "at": case["created_at"] + 99}
    data = json.dumps(case | {"status": "dismissed", "decisions": [upheld]})
    records.put(replace(record, data=data, version=record.version + 1))
    assert bodies(store, member=request("GET /v1/members/restricted"))["member"]["status"] == "good"
