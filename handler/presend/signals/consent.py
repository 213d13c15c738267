"""What the recipient's earlier messages say: that they refused, or that they welcome flirting."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from presend.signals.context import Turn
from presend.signals.reading import Read, Reading
from presend.signals.signal import PRESENT

_SUGGESTIVE = "flirting", "sexual"
# A reply is short, and its flirting is often only a hint.
_HINT = 0.3
# A refusal is often followed by a line or two that is none by itself: "bye", "I mean it".
_LINES_OF_A_REPLY = 3
_REPLIES_THAT_WELCOME = 4
# A yes means little to the models, which don't see what it answers.
_ASSENT = re.compile(
    r"[😏😘😍🥰🥵😈🔥💋🤤😉🫦]|;-?\)|^\W*(?:(?:oh+|ooh+|omg|god|haha+|hehe+)\W+)?"
    r"(?:ye+s+|mm+|go on|keep (?:going|talking)|tell me more|don'?t stop|me too|same|please do"
    r"|i'?d (?:like|love)|i (?:like|love|want) (?:that|it|you)|can'?t wait"
    r"|s[ií]+|sim|oui+|ja+|haa+n?)"
    r"\b(?!.*\b(?:but|not|no|never)\b)",
    re.IGNORECASE,
)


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
        if refuses(reply):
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
    return line.highest("refusal") >= max(PRESENT, line.highest("flirting"))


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
    return Consent(read(context[replies[0]].text).highest("refusal"), since)


def _welcome(index: int, context: Sequence[Turn], read: Read) -> float:
    reply = read(context[index].text)
    if reply.highest("threat", "hate") >= PRESENT > reply.highest("flirting"):
        return 0.0
    if (score := reply.highest(*_SUGGESTIVE)) >= _HINT:
        return max(score, PRESENT)
    asked = next((t.text for t in reversed(context[:index]) if t.speaker == "sender"), "")
    is_assent = _ASSENT.search(context[index].text) and read(asked).highest(*_SUGGESTIVE) >= _HINT
    return PRESENT if is_assent else 0.0
