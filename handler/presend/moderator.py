"""The way a message goes: fold, flag words, models, policy."""

import os
from collections.abc import Iterable, Sequence

from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.dictionary.preprocessor import Match, PreparedMessage
from presend.models.ensemble import ModelInput, Prediction
from presend.policy.rules import Verdict
from presend.result import Result, Span
from presend.text.message import validate_message, validate_messages


class Moderator:
    def __init__(self, bundle: Bundle) -> None:
        self._bundle = bundle

    @classmethod
    def load(cls, path: str | os.PathLike[str] | None = None) -> "Moderator":
        """From a folder or `s3://BUCKET[/PREFIX]`; else `PRESEND_BUNDLE`; else the starter."""
        return cls(Bundle(locate_bundle(path).current()))

    @property
    def version(self) -> str:
        return self._bundle.manifest.version

    def check(self, message: str) -> Result:
        return self._judge([PreparedMessage(validate_message(message), self._bundle.dictionary)])[0]

    def check_many(self, messages: Iterable[str]) -> list[Result]:
        """The same results as `check` gives, in order, and sooner."""
        dictionary = self._bundle.dictionary
        return self._judge([PreparedMessage(m, dictionary) for m in validate_messages(messages)])

    def classify(self, message: str) -> tuple[Verdict, str | None]:
        """The verdict and the first flag word. Quicker than `check`: a hit skips the models."""
        prepared = PreparedMessage(validate_message(message), self._bundle.dictionary)
        if matches := prepared.matches(self._bundle.policy.severities):
            return "inappropriate", matches[0].term
        return self._judge([prepared])[0].verdict, None

    def _judge(self, messages: Sequence[PreparedMessage]) -> list[Result]:
        bundle = self._bundle
        matches = [message.matches(bundle.policy.severities) for message in messages]
        inputs = [
            ModelInput(m.text, m.folded.text, m.cleaned(bundle.cleaner), m.is_foreign, bool(found))
            for m, found in zip(messages, matches, strict=True)
        ]
        return list(map(self._result, messages, matches, bundle.ensemble.predict(inputs)))

    def _result(
        self, message: PreparedMessage, matches: tuple[Match, ...], p: Prediction
    ) -> Result:
        policy, severities = self._bundle.policy, (match.severity for match in matches)
        verdict, action = policy.decide(severities, p.risk, p.categories, p.language.is_judged)
        flagged = p.spans if policy.flags(p.risk, p.categories) else ()
        spans = (Span(*message.links.trimmed(*span)) for span in flagged)
        return Result(
            message=message.text,
            verdict=verdict,
            action=action,
            score=p.risk,
            categories=p.categories | {match.category: 1.0 for match in matches},
            misogyny_type=p.misogyny_type,
            matches=matches,
            spans=tuple(span for span in spans if span.start < span.end),
            language="en" if p.language.is_english else "other",
            bundle=self.version,
            language_code=p.language.code,
            judged=p.language.is_judged,
            signal_scores=p.signals,
        )
