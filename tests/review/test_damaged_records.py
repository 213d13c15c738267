"""A damaged record takes nothing else down, and its text is never shown or logged."""

import json
import sqlite3
from dataclasses import replace

import boto3
import pytest

from presend.review.cases import owner_of
from presend.review.repository import case_key
from presend.review.stores.dynamodb import DynamoStore
from presend.review.stores.sqlite import SqliteStore
from tables_from_template import make_table

CONTEXT = [{"from": "recipient", "text": "hello"}]


def damage(store, prefix, data):
    records = list(store.owned_by(owner_of("m1"), prefix))
    assert records
    for record in records:
        store.put(replace(record, data=data(record.data), version=record.version + 1))


@pytest.mark.parametrize(
    "prefix", ["case/", "text/", "context/", "history/", "standing", "activity"]
)
def test_the_queue_and_the_checks_go_on(service, store, prefix, capsys, caplog):
    case_id = service.sent("kys", context=CONTEXT, recipient_id="m9")["case_id"]
    other = service.sent("you shit", "m2")["case_id"]
    damage(store, prefix, lambda data: '{"text": "zebra", ' + data[1:20])
    answers = [service.console("cases"), service.console("waves")]
    assert other in [case["id"] for case in answers[0]["cases"]]
    assert answers[0]["damaged"] == (prefix == "case/")
    answers += (service.console(path, member_id="m1") for path in ("member", "member/log"))
    status, answer = service.call(f"/console/api/cases/{case_id}", by="ana")
    assert (status, "is damaged" in str(answer)) == (
        (404, True) if prefix == "case/" else (200, False)
    )
    checked = service.sent("kys", recipient_id="m9")
    assert (checked["member"]["status"], "store_error" in checked) == ("restricted", False)
    assert service.ok("/v1/members/m1", method="DELETE")["erased_records"] > 0
    assert "zebra" not in str([answers, answer, capsys.readouterr(), caplog.text])


def test_a_case_that_contradicts_itself_is_damaged(service, store):
    service.sent("kys")
    damage(store, "case/", lambda data: json.dumps(json.loads(data) | {"status": "confirmed"}))
    assert service.console("cases") == {"cases": [], "next": None, "damaged": 1}


def test_export_leaves_out_bytes_that_are_no_text(serve, tmp_path, clock, presend):
    path = tmp_path / "reviews.db"
    service = serve(SqliteStore(path, clock))
    for text in ("you shit", "you shit zebra"):
        service.decide(service.sent(text)["case_id"], "confirmed")
    with sqlite3.connect(path) as database:
        cut = "CAST(x'ff' || data AS TEXT)"
        database.execute(f"UPDATE records SET data = {cut} WHERE data LIKE '%zebra%'")
    done = presend("export", "--store", path)
    assert (done.returncode, len(done.stdout.splitlines())) == (0, 2)
    assert ("is damaged" in done.stderr, "zebra" in done.stdout + done.stderr) == (True, False)


def test_an_item_that_lost_its_attributes_is_damaged(serve, moto_endpoint, clock):
    table = make_table()
    service = serve(DynamoStore(table, clock))
    owner, name = case_key(service.sent("kys")["case_id"])
    boto3.client("dynamodb").update_item(
        TableName=table,
        Key={"pk": {"S": owner}, "sk": {"S": name}},
        UpdateExpression="REMOVE #d, version, expires_at",
        ExpressionAttributeNames={"#d": "data"},
    )
    assert service.console("cases")["damaged"] == 1


def test_a_ban_outlasts_the_damage_of_its_record(service, store):
    service.console("ban", {"member_id": "m1"})
    damage(store, "history/sanction/", lambda data: data[:9])
    service.decide(service.sent("kys")["case_id"], "dismissed")
    assert service.member()["status"] == "restricted"
    assert service.lift()["status"] == "good"
