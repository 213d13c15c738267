"""After any order of events, with crashes between writes, a standing agrees with its history."""

import uuid
from contextlib import suppress
from functools import cache
from unittest.mock import Mock

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from made_up import Clock
from presend.errors import NoSuchCaseError, StaleRevisionError
from presend.review.appeals import appeal
from presend.review.cases import owner_of
from presend.review.decisions import Ruling, decide, undo_all
from presend.review.history import read_history
from presend.review.intake import record_flagged, record_report
from presend.review.replay import replay
from presend.review.sanctions import Sanctions
from presend.review.service import ReviewService
from presend.review.stores.dynamodb import DynamoStore
from presend.review.stores.postgresql import PostgresStore
from presend.review.stores.sqlite import SqliteStore
from presend.review.times import DAY, HOUR
from presend.review.upkeep import sweep
from review.crashing import Crash, InterruptedStore, records_of
from tables_from_template import make_table

MEMBER = "m1"
TEXTS = st.sampled_from(["kys", "kys", "you shit", "you are a pathetic loser"])
# The number of writes that succeed before the process dies.
CRASHES = st.one_of(st.none(), st.integers(0, 7))
PICKS = st.integers(0, 5)


class ReviewLoop(RuleBasedStateMachine):
    def __init__(self, make_store, check, policy):
        super().__init__()
        self.clock, self.check, self.policy = Clock(), check, policy
        self.clock.now = 4_000_000_000.0
        self.store, self.topic, self.rules = make_store(self.clock), Mock(), policy.strikes
        self.reviews = ReviewService(self.store, self.topic, 7, self.clock)
        self.undoable = []
        # Whether nothing but points has yet had a say: no waiting, sanction or pardon.
        self.is_points_only = True

    def teardown(self):
        self.store.close()

    def run(self, crash, act):
        self.clock.now += 1
        store = self.store if crash is None else InterruptedStore(self.store, crash)
        with suppress(Crash, NoSuchCaseError, StaleRevisionError):
            act(ReviewService(store, self.topic, 7, self.clock))

    def history(self):
        return read_history(self.reviews.repository, owner_of(MEMBER))

    def pick(self, number):
        cases = self.history().cases
        return cases[-1 - number % len(cases)] if cases else None

    @initialize(strikes=st.integers(0, 2))
    def begin(self, strikes):
        self.send(["kys"] * strikes, None)

    @rule(texts=st.lists(TEXTS, min_size=1, max_size=3), crash=CRASHES)
    def send(self, texts, crash):
        for result in map(self.check, texts):
            self.run(
                crash, lambda r, found=result: record_flagged(r, found, self.policy, MEMBER, None)
            )

    @rule(text=TEXTS, crash=CRASHES)
    def report(self, text, crash):
        ids = MEMBER, None, uuid.uuid4().hex
        self.run(crash, lambda r: record_report(r, self.check(text), *ids, "a reason"))

    @rule(
        pick=PICKS,
        grade=st.sampled_from(["dismiss", "dismiss", None, "mild", "severe"]),
        crash=CRASHES,
    )
    def decide(self, pick, grade, crash):
        if case := self.pick(pick):
            action = uuid.uuid4().hex
            status, severity = ("dismissed", None) if grade == "dismiss" else ("confirmed", grade)
            ruling = Ruling(status, "ana", severity, action_id=action)
            self.is_points_only &= case.kind != "restriction"
            self.run(crash, lambda r: decide(r, case.id, case.revision, ruling, self.rules))
            self.undoable.append(lambda r: undo_all(r, [case.id], action, "ana", self.rules))

    @rule(pick=PICKS, first=st.sampled_from(["dismiss", "mild"]), crash=CRASHES)
    def correct(self, pick, first, crash):
        self.decide(pick, first, None)
        self.all_is_well()
        self.decide(pick, "severe", crash)

    @rule(pick=st.one_of(st.none(), PICKS), crash=CRASHES)
    def appeal(self, pick, crash):
        case = None if pick is None else self.pick(pick)
        self.run(crash, lambda r: appeal(r, MEMBER, case and case.id, None, "please"))

    @rule(kind=st.sampled_from(["warn", "restrict", "ban", "lift"]), crash=CRASHES)
    def sanction(self, kind, crash):
        action = uuid.uuid4().hex
        current = replay(self.history().entries, self.clock.now).standing.restriction
        seen = current and current.since
        act = {
            "warn": lambda s: s.warn(None),
            "restrict": lambda s: s.restrict(24, None, seen),
            "ban": lambda s: s.restrict(None, None, seen),
            "lift": lambda s: s.lift(seen or 0),
        }[kind]
        self.is_points_only = False
        self.run(crash, lambda r: act(Sanctions(r, self.rules, MEMBER, "ben", action)))
        self.undoable.append(lambda r: Sanctions(r, self.rules, MEMBER, "ben").undo(action))

    @rule(crash=CRASHES)
    def undo(self, crash):
        if self.undoable:
            self.run(crash, self.undoable.pop())

    @rule(crash=st.one_of(st.none(), st.integers(1, 3)))
    def erase(self, crash):
        self.run(crash, lambda r: r.eraser.erase(MEMBER))
        sweep(self.reviews)
        assert records_of(self.store, MEMBER) == []
        self.topic.reset_mock()
        self.is_points_only = True

    @rule(seconds=st.sampled_from([200, 25 * HOUR, 4 * DAY, 28 * DAY]))
    def wait(self, seconds):
        self.clock.now += seconds
        self.is_points_only &= seconds < HOUR
        sweep(self.reviews)

    @invariant()
    def all_is_well(self):
        # In this order: the sweep would mend what the first must find right without it.
        self.the_standing_agrees_with_the_history()
        self.the_backend_has_heard_of_a_restriction()
        self.a_new_case_has_its_text()

    def the_standing_agrees_with_the_history(self):
        standing, history, now = (
            self.reviews.ledger.standing(MEMBER),
            self.history(),
            self.clock.now,
        )
        account = replay(history.entries, now)
        assert standing.to_dict(now) == account.standing.to_dict(now)

        # The rest is worked out from the cases and the sanctions, without the replay.
        upheld = [c for c in history.cases if c.kind == "restriction" and c.status == "dismissed"]
        pardoned = max((case.pardons_until for case in upheld), default=0)
        strikes = [c.strike for c in history.cases if c.strike and c.strike.at > pardoned]
        points = sum(strike.points for strike in strikes if now < strike.expires_at)
        assert account.points == points
        status, restriction = standing.status(now), standing.restriction_at(now)
        if self.is_points_only:
            assert status == ("restricted" if points >= 10 else "warned" if points >= 4 else "good")
        assert status != "good" or points < 4
        undone = {entry.undoes for entry in history.entries}
        orders = [
            e
            for e in history.entries
            if e.is_sanction and e.kind.startswith("restrict") and e.id not in undone
        ]
        ordered = orders[-1].restriction if orders else None
        was_appealed = any(e.kind == "upheld" and e.appealed_at for e in history.entries)
        if ordered and now < ordered.until and not was_appealed:
            assert restriction == ordered
        if restriction and restriction.moderator:
            assert restriction == ordered

    def the_backend_has_heard_of_a_restriction(self):
        sweep(self.reviews)
        events = [call.args[0] for call in self.topic.publish.call_args_list]
        last = max(reversed(events), key=lambda event: event["at"], default={"restriction": None})
        now = self.clock.now
        if restriction := self.reviews.ledger.standing(MEMBER).restriction_at(now):
            assert last["restriction"] == restriction.to_dict()

    def a_new_case_has_its_text(self):
        cases = [case for case in self.history().cases if case.kind == "message"]
        recent = [case for case in cases if self.clock.now - case.created_at < DAY]
        assert all(self.reviews.repository.messages(recent))


def explore(make_store, moderator, bundle, examples):
    options = settings(
        max_examples=examples,
        stateful_step_count=25,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    check = cache(moderator.check)
    machine = seed(15)(lambda: ReviewLoop(make_store, check, bundle.policy))
    run_state_machine_as_test(machine, settings=options)


def test_on_sqlite(tmp_path, moderator, starter_bundle):
    explore(
        lambda c: SqliteStore(tmp_path / f"{uuid.uuid4()}.db", c), moderator, starter_bundle, 200
    )


def test_on_dynamodb(moto_endpoint, moderator, starter_bundle):
    explore(lambda clock: DynamoStore(make_table(), clock), moderator, starter_bundle, 10)


def test_on_postgresql(postgres, moderator, starter_bundle):
    explore(lambda c: PostgresStore(postgres.new_database(), c), moderator, starter_bundle, 30)
