"""The way a message goes: fold, flag words, models, signals, policy and rules."""

import os
from collections.abc import Iterable, Mapping, Sequence

from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.policy.actions import Verdict
from presend.policy.decision import apply_rules
from presend.policy.opinions import with_opinion
from presend.reader import Reader
from presend.result import Result, result_of
from presend.signals.activity import Activity
from presend.signals.context import Turn, validate_context
from presend.signals.evidence import gather
from presend.signals.outside import Outside
from presend.text.message import validate_message, validate_messages

# Readings are large, so a long list is checked this many messages at a time.
_BATCH = 1_000


def judge(
    reader: Reader,
    message: str,
    context: Sequence[Turn] = (),
    activity: Activity | None = None,
    outside: Outside | None = None,
) -> Result:
    policy, reading = reader.policy, reader.read(message)
    if outside and outside.is_spam is not None:
        reading = with_opinion(reading, policy, is_spam=outside.is_spam)
    evidence = gather(reading, context, reader.read, policy.links.domains)
    if activity:
        evidence = evidence.with_activity(activity, policy.activity.limits)
    if outside:
        evidence = evidence.with_outside(outside)
    decision = apply_rules(policy, reading, evidence)
    return result_of(reading, evidence, decision, reader.bundle.manifest.version)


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

    def check(
        self,
        message: str,
        context: Iterable[Mapping[str, str]] | None = None,
        policy: str | None = None,
    ) -> Result:
        """`context` holds earlier messages, oldest first. `policy` names a preset or your own."""
        reader = Reader(self._bundle, policy)
        return judge(reader, validate_message(message), validate_context(context))

    def check_many(self, messages: Iterable[str], policy: str | None = None) -> list[Result]:
        """The same results as `check` gives, in order, and sooner."""
        valid, results = validate_messages(messages), []
        for start in range(0, len(valid) or 1, _BATCH):
            reader, batch = Reader(self._bundle, policy), valid[start : start + _BATCH]
            reader.read_together(batch)
            results += [judge(reader, message) for message in batch]
        return results

    def classify(self, message: str) -> tuple[Verdict, str | None]:
        """The verdict and the first flag word. Quicker than `check`: a hit skips the models."""
        reader = Reader(self._bundle, None)
        prepared = reader.prepare(validate_message(message))
        if matches := prepared.matches(reader.policy.severities):
            return "inappropriate", matches[0].term
        reader.read_prepared([prepared])
        return judge(reader, prepared.text).verdict, None
