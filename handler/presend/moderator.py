"""The way a message goes: fold, flag words, models, policy."""

import os

from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.dictionary.preprocessor import PreparedMessage
from presend.models.ensemble import ModelInput
from presend.policy.rules import Verdict
from presend.result import Result, Span
from presend.text.message import validate_message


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
        return self._judge(PreparedMessage(validate_message(message), self._bundle.dictionary))

    def classify(self, message: str) -> tuple[Verdict, str | None]:
        """The verdict and the first flag word. Quicker than `check`: a hit skips the models."""
        prepared = PreparedMessage(validate_message(message), self._bundle.dictionary)
        if matches := prepared.matches(self._bundle.policy.severities):
            return "inappropriate", matches[0].term
        return self._judge(prepared).verdict, None

    def _judge(self, message: PreparedMessage) -> Result:
        bundle, policy = self._bundle, self._bundle.policy
        matches, cleaned = message.matches(policy.severities), message.cleaned(bundle.cleaner)
        model_input = ModelInput(message.text, cleaned, message.is_foreign, bool(matches))
        (prediction,) = bundle.ensemble.predict([model_input])
        # Rounded first, so that the verdict agrees with the figures in the answer.
        score = round(prediction.risk, 4)
        scores = {name: round(value, 4) for name, value in prediction.categories.items()}
        verdict, action = policy.decide((match.severity for match in matches), score, scores)
        flagged = prediction.spans if policy.flags(score, scores) else ()
        spans = (Span(*message.links.trimmed(*span)) for span in flagged)
        return Result(
            message=message.text,
            verdict=verdict,
            action=action,
            score=score,
            categories=scores | {match.category: 1.0 for match in matches},
            misogyny_type=prediction.misogyny_type,
            matches=matches,
            spans=tuple(span for span in spans if span.start < span.end),
            language="other" if message.is_foreign else "en",
            bundle=self.version,
        )
