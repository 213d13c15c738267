import csv

import pytest

from presend.review.stores.sqlite import SqliteStore
from presend.review.times import DAY, HOUR, day_of
from presend.review.transparency import transparency_rows

DOUBTED = "you are a pathetic loser"


def statement(service, case_id):
    return service.ok(f"/v1/cases/{case_id}/statement")


def measures(service, case_id):
    found = statement(service, case_id)["measures"]
    return [(each["type"], each["automated"], each["state"]) for each in found]


def test_an_automatic_restriction_is_explained_and_its_appeal_works(service):
    service.sent("kys")
    case_id = service.sent("kys, call 202 555 0143", message_id="a")["case_id"]
    assert service.member()["case_id"] == case_id
    found = statement(service, case_id)
    kinds = "message_blocked", "strike", "restriction"
    assert measures(service, case_id) == [(kind, True, "stands") for kind in kinds]
    assert found["measures"][2]["until"] == service.member()["restriction"]["until"]
    assert (found["facts"]["text"], found["ground"]["flag_words"]) == ("kys, call [phone]", ["kys"])
    assert found["automation"] == {
        "detection": True,
        "decision": "fully",
        "reviewed_by_a_person": False,
    }
    assert all(
        words in found["text"] for words in ("no person has reviewed", "You can appeal", "court")
    )

    service.decide(service.ok("/v1/appeals", found["redress"]["appeal"])["case_id"], "dismissed")
    assert [state for *_, state in measures(service, case_id)] == ["stands", "reversed", "ended"]


def test_a_statement_about_a_report_names_neither_reporter_nor_moderator(service):
    report = {
        "message": "see you outside",
        "member_id": "m1",
        "reporter_id": "zebra",
        "reason": "zebra",
    }
    case_id = service.ok("/v1/reports", report)["case_id"]
    assert service.call(f"/v1/cases/{case_id}/statement")[0] == 404
    service.decide(case_id, "confirmed", by="ben")
    service.console("ban", {"member_id": "m1", "case_id": case_id}, by="ben")
    found = statement(service, case_id)
    assert measures(service, case_id) == [("strike", False, "stands"), ("ban", False, "stands")]
    assert (found["facts"]["source"], found["automation"]["decision"]) == (
        "notice",
        "not_automated",
    )
    assert not any(name in str(found) for name in ("zebra", "ben"))


@pytest.mark.parametrize(("by", "status"), [("ana", 403), ("m1", 404), ("backend", 404)])
def test_only_a_backend_gets_a_statement_and_only_for_a_cost(service, by, status):
    case_id = service.sent(DOUBTED if by == "backend" else "kys")["case_id"]
    assert service.call(f"/v1/cases/{case_id}/statement", by=by)[0] == status


def test_counts_outlive_texts_cases_and_members(service, store, clock):
    first_day = day_of(clock.now + 9)
    clock.now = (clock.now // DAY + 1) * DAY
    ids = [service.sent("kys", message_id=number)["case_id"] for number in (1, 2, 2)]
    service.ok("/v1/appeals", {"case_id": ids[0]}, by="m1")
    clock.now += 2 * HOUR
    service.decide(ids[0], "dismissed")
    day = day_of(clock.now)
    clock.now += DAY
    service.decide(
        service.ok("/v1/reports", {"message": "hi", "member_id": "m2"})["case_id"], "confirmed"
    )
    service.ok("/v1/members/m1", method="DELETE")
    clock.now += 5 * 365 * DAY

    def counted(last_day):
        rows = transparency_rows(store, first_day, last_day, None)
        return {" ".join(row[1:4]).strip(): row[4] for row in rows if row[4]}

    assert counted(day).items() >= {
        "cases": 2, "messages_blocked category self_harm": 2, "automatic_strikes": 2,
        "restrictions kind automatic": 1, "restrictions_lifted": 1, "appeals_upheld": 1,
        "appeals_decided within 4_hours": 1, "cases source dictionary": 2,
    }.items()  # fmt: skip
    assert "messages_reported" not in counted(day)
    whole = counted(None)
    assert (whole["cases"], whole["moderator_strikes source reports"]) == (3, 1)


def test_the_command_writes_a_csv_and_refuses_what_it_cannot_mean(serve, tmp_path, clock, presend):
    path, out = tmp_path / "reviews.db", tmp_path / "counts.csv"
    serve(SqliteStore(path, clock)).sent("kys")
    assert presend("transparency", "--store", path, "-o", out, "--by", "year").returncode == 0
    rows = list(csv.reader(out.open(encoding="utf-8-sig")))
    assert rows[:2] == [
        ["period", "measure", "by", "value", "count"],
        [day_of(clock.now)[:4], "cases", "", "", "1"],
    ]
    for arguments, cause in (
        (("--store", tmp_path / "typo.db"), "no review store"),
        (("--store", path, "--from", "2026-02-01", "--to", "2026-01-01"), "is after"),
        (("--store", path, "-o", path), "is the input file"),
    ):
        assert cause in presend("transparency", *arguments).stderr
    with pytest.raises(SystemExit, match="2"):
        presend("transparency", "--store", path, "--from", "1/2/2026")
