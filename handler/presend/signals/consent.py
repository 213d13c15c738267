"""What the recipient's earlier messages say: that they refused, or that they welcome flirting."""

from collections.abc import Sequence
from typing import NamedTuple

from presend.signals.context import Turn
from presend.signals.reading import Read, Reading
from presend.signals.replies import ASSENT, DISSENT, INVITATION, LEAVE_ME_ALONE, PLAYFUL
from presend.signals.signal import FAINT, PRESENT

_SUGGESTIVE = "flirting", "sexual"
# A reply is short, and its flirting is often only a hint.
_HINT = 0.2
# Below the first, a no is mostly to one plan: "not tonight". A laugh or a question needs
# the second.
_FIRM, _FIRM_DESPITE_LAUGHTER = 0.6, 0.9
# A refusal is often followed by a line or two that is none by itself: "bye", "I mean it".
_LINES_OF_A_REPLY = 3
_REPLIES_THAT_WELCOME = 4


class Consent(NamedTuple):
    refusal: float = 0.0
    # The sender's messages since the refusal, with the one being checked.
    messages_since_refusal: int = 0
    welcome: float = 0.0


def find_consent(message: Reading, context: Sequence[Turn], read: Read) -> Consent:
    """It reads from the newest message back, and only as far as could change the answer."""
    replies = [i for i in reversed(range(len(context))) if context[i].speaker == "recipient"]
    if not replies:
        return Consent()
    is_suggestive = message.highest(*_SUGGESTIVE) >= (_HINT if message.is_flagged else PRESENT)
    is_third = len(context) - replies[0] > 2
    for number, index in enumerate(replies):
        reply = read(context[index].text)
        if refuses(reply) or (number == 0 and _declines(message, index, context, read)):
            return _refused(replies[number:], context, read)
        if is_suggestive:
            if number < _REPLIES_THAT_WELCOME and (welcome := _welcome(index, context, read)):
                lines = (message, *(read(turn.text) for turn in context))
                is_adult = all(line.highest("says_underage") < PRESENT for line in lines)
                return Consent(welcome=welcome if is_adult else 0.0)
        elif not is_third or number + 1 == _LINES_OF_A_REPLY or index - 1 not in replies:
            break
    return Consent()


def refuses(line: Reading) -> bool:
    """A playful "stop it" flirts more than it refuses."""
    text = line.message.text
    if INVITATION.match(text):
        return False
    least = _FIRM_DESPITE_LAUGHTER if PLAYFUL.search(text) or text.endswith("?") else _FIRM
    is_firm = line.highest("refusal") >= max(least, line.highest("flirting"))
    return is_firm or bool(LEAVE_ME_ALONE.fullmatch(text))


def _declines(message: Reading, index: int, context: Sequence[Turn], read: Read) -> bool:
    """A plain no to a come-on. It counts only against more of the same."""
    if message.highest(*_SUGGESTIVE) < FAINT:
        return False
    text, reply = context[index].text, read(context[index].text)
    if ASSENT.search(text) or INVITATION.match(text) or reply.highest("flirting") >= PRESENT:
        return False
    is_no = DISSENT.search(text) or reply.highest("refusal") >= _HINT
    return bool(is_no) and _answers_a_come_on(index, context, read)


def _answers_a_come_on(index: int, context: Sequence[Turn], read: Read) -> bool:
    asked = next((t.text for t in reversed(context[:index]) if t.speaker == "sender"), "")
    return read(asked).highest(*_SUGGESTIVE) >= FAINT


def _refused(replies: Sequence[int], context: Sequence[Turn], read: Read) -> Consent:
    """Saying no a second time doesn't restart the count."""
    earlier = (read(context[index].text) for index in replies[1 : 1 + _LINES_OF_A_REPLY])
    # Whoever keeps writing to someone who is in danger must not be told to stop.
    if any(line.highest("own_self_harm") >= PRESENT for line in earlier):
        return Consent()
    first = replies[0]
    for index in replies[1:]:
        if not refuses(read(context[index].text)):
            break
        first = index
    since = 1 + sum(turn.speaker == "sender" for turn in context[first:])
    return Consent(max(read(context[replies[0]].text).highest("refusal"), PRESENT), since)


def _welcome(index: int, context: Sequence[Turn], read: Read) -> float:
    reply = read(context[index].text)
    if reply.highest("threat", "hate") >= PRESENT > reply.highest("flirting"):
        return 0.0
    if (score := reply.highest(*_SUGGESTIVE)) >= _HINT:
        return max(score, PRESENT)
    is_assent = ASSENT.search(context[index].text) and _answers_a_come_on(index, context, read)
    return PRESENT if is_assent else 0.0
