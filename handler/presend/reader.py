"""Runs a bundle's flag words and models on texts, as one policy wants them read."""

from collections.abc import Iterable

from presend.bundle.loaded import Bundle
from presend.dictionary.display_names import PreparedName
from presend.dictionary.preprocessor import PreparedMessage
from presend.models.ensemble import ModelInput
from presend.signals.age import counts_something_else
from presend.signals.reading import Reading
from presend.signals.signal import PRESENT

_AGE = "says_underage"


class Reader:
    """It reads each text once and keeps the reading, so make one for each request."""

    def __init__(self, bundle: Bundle, policy: str | None) -> None:
        self.bundle, self.policy = bundle, bundle.policies.named(policy)
        self._readings: dict[str, Reading] = {}

    def prepare(self, text: str) -> PreparedMessage:
        kind = PreparedName if self.policy.text == "name" else PreparedMessage
        return kind(text, self.bundle.dictionary)

    def read(self, text: str) -> Reading:
        if text not in self._readings:
            self.read_prepared([self.prepare(text)])
        return self._readings[text]

    def read_together(self, texts: Iterable[str]) -> None:
        """In one batch, for the calls to `read` that follow."""
        unread = (text for text in dict.fromkeys(texts) if text not in self._readings)
        self.read_prepared(list(map(self.prepare, unread)))

    def read_prepared(self, messages: list[PreparedMessage]) -> None:
        bundle, policy = self.bundle, self.policy
        matches = [message.matches(policy.severities) for message in messages]
        inputs = [
            ModelInput(m.text, m.folded.text, m.cleaned(bundle.cleaner), m.is_foreign, bool(found))
            for m, found in zip(messages, matches, strict=True)
        ]
        for message, found, p in zip(
            messages, matches, bundle.ensemble.predict(inputs), strict=True
        ):
            if p.signals.get(_AGE, 0) >= PRESENT and counts_something_else(message.folded.text):
                p.signals[_AGE] = 0.0
            scores = p.categories | {match.category: 1.0 for match in found} | p.signals
            is_doubted = policy.flags(p.risk, p.categories, p.signals)
            self._readings[message.text] = Reading(message, found, p, scores, is_doubted)
