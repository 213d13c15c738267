from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

from presend.errors import StorageError
from presend.review.activity import ActivityLog
from presend.review.cases import owner_of
from presend.review.times import DAY, HOUR

OPENER = "Hi {}, I liked your profile and wondered which book you would take to a desert island"
NAMES = "Ana", "Beatrice", "Chloe", "Dana", "Efua", "Farah", "Gwen", "Hana", "Ines", "Jo", "Kim"


def signals(answer):
    return {signal["name"] for signal in answer["signals"]}


def paste(service, names=NAMES, text=OPENER, **more):
    return [service.sent(text.format(name), recipient_id=name, **more) for name in names]


def test_nearly_the_same_text_to_many_people_is_warned(service):
    answers = paste(service)
    assert [answer["action"] for answer in answers[:7]] == ["allow"] * 7
    assert (answers[-1]["action"], answers[-1]["rules"]) == ("warn", ["repeated-text"])
    other = service.sent("the bus was late, so I walked home in the rain", recipient_id="Lu")
    assert (other["action"], paste(service, ["Lu"], member="m2")[0]["action"]) == ("allow",) * 2


def test_a_greeting_a_draft_and_one_recipient_do_not_count(service):
    answers = paste(service, text="hey, how are you?") + paste(service, stage="draft")
    answers += paste(service, ["Ana"] * 11)
    assert [answer["action"] for answer in answers] == ["allow"] * 33


def test_a_retry_counts_once_and_gets_its_first_answer(service):
    first = service.sent("ok", recipient_id="a", message_id="1")
    for _ in range(30):
        assert service.sent("ok", recipient_id="a", message_id="1") == first
    answers = [service.sent("ok", recipient_id="a", message_id=n) for n in range(2, 26)]
    assert ["high_rate" in signals(answer) for answer in answers[-2:]] == [False, True]


def test_recipients_are_new_only_if_they_have_not_written(service):
    replied = [{"from": "recipient", "text": "hello"}]
    assert "many_recipients" not in signals(paste(service, range(20), "hi", context=replied)[-1])
    assert "many_recipients" in signals(paste(service, range(20, 40), "hi")[-1])
    service.clock.now += HOUR
    assert "many_recipients" not in signals(paste(service, [41], "hi")[0])


def test_activity_holds_no_text_and_lasts_a_day_at_most(service, store):
    began = service.clock.now
    paste(service, ["Beatrice"])
    service.clock.now += 11.9 * HOUR
    paste(service, ["Beatrice"])
    (record,) = store.owned_by(owner_of("m1"), "a")
    assert [word for word in ("profile", "island", "Beatrice") if word in record.data] == []
    assert record.expires_at <= began + DAY
    service.ok("/v1/members/m1", method="DELETE")
    assert list(store.owned_by(owner_of("m1"), "a")) == []


def test_messages_sent_at_once_all_count(store, clock):
    log = ActivityLog(store, "secret", clock)

    def send(number):
        return log.record("m1", OPENER, str(number), None, is_first_contact=True).copies

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(send, range(12))) == list(range(1, 13))


def test_with_the_store_down_a_check_says_what_it_could_not_see(serve):
    service = serve(Mock(**{"get.side_effect": StorageError("down")}))
    answer = service.sent("could you lend me 200 until payday?", recipient_id="a")
    assert answer["action"] == "warn"
    assert answer["store_error"].endswith("activity was not seen, and nothing was recorded")
    scored = service.ok("/antispam/scoreText", {"content": "hi", "memberId": "m1"})
    assert "activity was not seen" in scored["storeError"]


def test_score_text_counts_a_backends_calls_and_names_the_rules(service):
    def score(by):
        return service.ok("/antispam/scoreText", {"content": OPENER, "memberId": "m1"}, by=by)

    assert [score("ana")["confidence"]["sources"] for _ in range(9)] == [[]] * 9
    *_, last = (score("backend") for _ in range(25))
    assert last["isSpam"] is True
    reasons = ["repeated-text", "mass-messaging"]
    assert last["confidence"]["sources"] == [{"name": "rules", "reasons": reasons}]
