"""The way a message goes: fold, flag words, models, policy."""

import os

from presend.bundle.homes import find_home
from presend.bundle.loaded import Bundle
from presend.policy.rules import Verdict
from presend.reading import MessageReading
from presend.result import Match, Result, Span
from presend.text.message import accept


class Moderator:
    def __init__(self, bundle: Bundle) -> None:
        self._bundle = bundle

    @classmethod
    def load(cls, path: str | os.PathLike[str] | None = None) -> "Moderator":
        """From a folder or `s3://BUCKET[/PREFIX]`; else `PRESEND_BUNDLE`; else the starter."""
        return cls(Bundle(find_home(path).current()))

    @property
    def version(self) -> str:
        return self._bundle.manifest.version

    def check(self, message: str) -> Result:
        message, reading, matches = self._look_up(message)
        return self._judge(message, reading, matches)

    def classify(self, message: str) -> tuple[Verdict, str | None]:
        """The verdict and the first flag word. Quicker than `check`: a hit skips the models."""
        message, reading, matches = self._look_up(message)
        if matches:
            return "inappropriate", matches[0].term
        return self._judge(message, reading, matches).verdict, None

    def _look_up(self, message: str) -> tuple[str, MessageReading, tuple[Match, ...]]:
        message = accept(message)
        reading = MessageReading(message, self._bundle.dictionary, self._bundle.english)
        return message, reading, reading.matches(self._bundle.policy.severities)

    def _judge(self, message: str, reading: MessageReading, matches: tuple[Match, ...]) -> Result:
        opinion = self._bundle.panel.judge(
            message, reading.cleaned(), is_foreign=reading.is_foreign, has_matches=bool(matches)
        )
        # Rounded first, so that the verdict agrees with the figures in the answer.
        score = round(opinion.risk, 4)
        scores = {name: round(value, 4) for name, value in opinion.categories.items()}
        policy = self._bundle.policy
        verdict, action = policy.decide((match.severity for match in matches), score, scores)
        spans = opinion.spans if policy.doubts(score, scores) else ()
        return Result(
            message=message,
            verdict=verdict,
            action=action,
            score=score,
            categories=scores | {match.category: 1.0 for match in matches},
            misogyny_type=opinion.misogyny_type,
            matches=matches,
            spans=tuple(Span(*span) for span in spans),
            language="other" if reading.is_foreign else "en",
            bundle=self.version,
        )
