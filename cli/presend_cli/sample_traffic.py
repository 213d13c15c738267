"""The demo's month: model-written messages, through the real check and the real review loop."""

import random
import time
from collections.abc import Sequence
from typing import Literal

from presend import Moderator
from presend.bundle.loaded import Bundle
from presend.moderator import judge
from presend.reader import Reader
from presend.review.appeals import appeal
from presend.review.cases import Case
from presend.review.contexts import Conversation
from presend.review.decisions import Ruling, decide
from presend.review.intake import record_flagged, record_report
from presend.review.service import ReviewService
from presend.review.stores.interface import Store
from presend.review.times import DAY, HOUR
from presend.signals.context import Turn
from presend_training.chat import read_chat

_PAST_MESSAGES = 500
_MEMBERS = range(1_000, 1_400)
# Hours ago, the sender, the message, and the words of their appeal.
_SENT = (
    (30, 4821, "why are you ignoring me you stuck up b1tch", None),
    (9, 4821, "answer me. who the f*ck do you think you are", None),
    (0.2, 4821, "I know which gym you go to. I'll be waiting outside, and you will be sorry", None),
    (7, 2307, "I love you my queen. I only need $400 in gift cards to clear customs", None),
    (5, 2307, "My uncle has a crypto platform, I can double your savings by Friday", None),
    (1, 2307, "Dear, send the code that came to your phone, or text me on 202 555 0143", None),
    (3, 3954, "nobody would miss you, just kys", None),
    (2, 5118, "show me what you look like with no clothes on", None),
    (6, 6640, "women are too emotional to run anything", None),
    (0.5, 6017, "I can't do this any more, I want to end my life tonight", None),
    (4, 7285, "Our bitch had six puppies last night!", "I breed spaniels. She is a dog."),
    (8, 8093, "this queue is sh1t, I'll be ten minutes late", "It was about the queue."),
)
_WAVE = "Hi {}, I made ${} today with this trading app, sign up with my link and get a free bonus"
_WAVE_NAMES = ("dear", "there", "handsome", "babe", "friend", "darling", "honey", "gorgeous")
# What came before these members' first message above.
_EARLIER = {
    4821: (
        Turn("sender", "drink tonight?"),
        Turn("recipient", "sorry, I'm not interested. please stop messaging me"),
    ),
    2307: (Turn("recipient", "so when do we finally meet?"),),
}
_REPORTED = (
    (
        1.5,
        9172,
        "the florb has finally replied",
        "It's a put-down that is going round. He keeps at it.",
    ),
    (2.5, 3011, "See you at 14 Alder Road then", "I never told him my address."),
)


def play_sample_traffic(bundle: Bundle, store: Store) -> None:
    today = now = time.time()
    reviews, moderator, policy = (
        ReviewService(store, clock=lambda: now),
        Moderator(bundle),
        bundle.policy,
    )
    chance = random.Random(0)

    def send(member: str, message: str, context: Sequence[Turn] = ()) -> Case | None:
        result = judge(Reader(bundle, None), message, context)
        if result.handling.case == "none":
            return None
        return record_flagged(reviews, result, policy, member, None, Conversation(context))

    def report(member: str, message: str, reason: str) -> Case:
        return record_report(reviews, moderator.check(message), member, None, None, reason)

    times = sorted(today - chance.triangular(0.4, 29, 2) * DAY for _ in range(_PAST_MESSAGES))
    for now, row in zip(times, chance.sample(read_chat("dev"), _PAST_MESSAGES), strict=True):
        member = f"member-{chance.choice(_MEMBERS)}"
        case = send(member, row.text) or (report(member, row.text, "") if row.harmful else None)
        if case:
            status: Literal["confirmed", "dismissed"] = "confirmed" if row.harmful else "dismissed"
            now += min(chance.lognormvariate(7.5, 1.5), today - now)
            decide(reviews, case.id, case.revision, Ruling(status, "demo"), policy.strikes)
    said = {number: list(_EARLIER.get(number, ())) for _, number, *_ in _SENT}
    for hours, number, message, objection in _SENT:
        now = today - hours * HOUR
        case = send(f"member-{number}", message, said[number])
        said[number].append(Turn("sender", message))
        if case and objection:
            appeal(reviews, f"member-{number}", case.id, None, objection)
    for number, name in enumerate(_WAVE_NAMES):
        now = today - (12 - number / 10) * HOUR
        send(f"member-{9_500 + number}", _WAVE.format(name, 300 + 50 * (number % 5)))
    for hours, number, message, reason in _REPORTED:
        now = today - hours * HOUR
        report(f"member-{number}", message, reason)
