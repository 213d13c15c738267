import pytest

from presend.review.cases import owner_of
from presend.review.export import decided_rows
from presend.review.times import DAY

PESTERING = [
    {"from": "recipient", "text": "i'm not interested, please stop writing to me"},
    {"from": "sender", "text": "ring me on 202 555 0143"},
    {"from": "sender", "text": "are you there"},
]
CRISIS = "i don't want to be alive any more"


def pester(service):
    return service.sent("i saw your car today", context=PESTERING, recipient_id="m2")["case_id"]


def texts(service, case_id):
    return [line["text"] for line in service.case(case_id)["context"]]


def stored(store, member):
    prefixes = "context/", "quoted/", "text/", "case/"
    return "".join(r.data for p in prefixes for r in store.owned_by(owner_of(member), p))


def test_a_case_keeps_its_context_masked_until_its_text_expires(service):
    case_id = pester(service)
    assert texts(service, case_id) == [PESTERING[0]["text"], "ring me on [phone]", "are you there"]
    finding = service.case(case_id)["finding"]
    assert (finding["flagged_by"], finding["rules"]) == ("rules", ["pestering"])
    service.clock.now += 20 * DAY
    service.decide(case_id, "confirmed")
    service.clock.now += 11 * DAY
    assert (service.case(case_id)["message"], texts(service, case_id)) == (None, [])


def test_erasing_the_recipient_takes_their_lines_out_of_the_senders_case(service, store):
    case_id = pester(service)
    service.ok("/v1/members/m2", method="DELETE")
    assert texts(service, case_id) == [None, "ring me on [phone]", "are you there"]
    assert "interested" not in stored(store, "m1") + stored(store, "m2")


def test_erasing_the_sender_leaves_none_of_the_conversation(service, store):
    pester(service)
    assert "interested" in stored(store, "m2")
    service.ok("/v1/members/m1", method="DELETE")
    assert stored(store, "m1") + stored(store, "m2") == ""


def test_a_report_takes_a_context_whose_recipient_is_the_reporter(service):
    report = {"message": "hi", "member_id": "m1", "reporter_id": "m2", "context": PESTERING}
    case_id = service.ok("/v1/reports", report)["case_id"]
    assert texts(service, case_id)[0] == PESTERING[0]["text"]
    service.ok("/v1/members/m2", method="DELETE")
    assert texts(service, case_id)[0] is None


def test_export_teaches_only_what_holds_for_the_line_alone(service):
    insult = service.sent("you are a pathetic loser", context=PESTERING)["case_id"]
    report = {"message": "nice jacket", "member_id": "m1", "context": PESTERING[1:]}
    reported = service.ok("/v1/reports", report)["case_id"]
    for case_id in (pester(service), reported, service.sent(CRISIS)["case_id"], insult):
        service.decide(case_id, "confirmed")
    abuse = [{"from": "recipient", "text": "you're an ugly worthless pig"}]
    service.decide(service.sent("fuck you", "m3", context=abuse)["case_id"], "dismissed")
    rows = [row[:2] for row in decided_rows(service.reviews.repository)]
    assert rows == [("you are a pathetic loser", "harmful")]


def test_self_harm_tops_the_queue_and_even_confirming_it_gives_no_strike(service):
    service.sent("i know where you live and i am going to kill you", "m2")
    minor, crisis = service.sent("i am 15 years old"), service.sent(CRISIS)
    assert [(a["action"], a["recorded"]) for a in (minor, crisis)] == [
        ("review", True),
        ("allow", True),
    ]
    assert [case["id"] for case in service.queue()[:2]] == [crisis["case_id"], minor["case_id"]]
    for answer in (minor, crisis):
        service.decide(answer["case_id"], "confirmed")
    assert service.member()["points"] == 0


def test_friendly_swearing_never_counts_against_the_member(service):
    answers = [service.sent("holy shit I can't wait") for _ in range(6)]
    assert {(a["verdict"], a["member"]["status"]) for a in answers} == {("inappropriate", "good")}
    assert {case["kind"] for case in service.queue()} == {"message"}
    assert service.sent("holy shit I can't wait", policy="adult")["recorded"] is False


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"policy": "zebra"}, '"policy" must be one of default, strict'),
        ({"context": "zebra"}, '"context" must be a list'),
        ({"context": [{"from": "zebra", "text": "hi"}]}, "\"context.0.from\" must be 'sender'"),
    ],
)
def test_a_bad_policy_or_context_is_a_400_that_does_not_quote_it(service, fields, cause):
    body = {"message": "you shit", "member_id": "m1", "stage": "sent"} | fields
    status, answer = service.call("/v1/check", body)
    assert (status, cause in answer["error"]["message"]) == (400, True)
    assert "zebra" not in str(answer)
    assert service.ok("/v1/check/batch", {"messages": [body]})["results"] == [answer]
    assert service.queue() == []


def test_a_batch_and_an_app_take_a_context_and_a_policy(service):
    bodies = [{"message": "hello", "context": PESTERING}, {"message": "shit", "policy": "adult"}]
    batch = service.ok("/v1/check/batch", {"messages": bodies})["results"]
    alone = [service.ok("/v1/check", body, by="m1") for body in bodies]
    assert [answer["action"] for answer in batch + alone] == ["warn", "allow"] * 2
    large = {"message": "hi", "context": [{"from": "sender", "text": "a" * 20_000}]}
    assert service.call("/v1/check/batch", {"messages": [large] * 4})[0] == 413
