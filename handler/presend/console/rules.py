"""The live policy's rules in words, and what a draft policy would do to the stored cases."""

import re
from collections import Counter
from typing import Any

from pydantic import BaseModel, Field

from presend.bundle.loaded import Bundle
from presend.bundle.manifest import POLICY
from presend.console.previewing import MOST_SHOWN, SHOWN_CHARACTERS, stored_messages
from presend.errors import InputFileError
from presend.explanation import outcome_of
from presend.files.decoding import decode
from presend.files.policy_file import read_policies
from presend.moderator import judge
from presend.policy.wording import conditions_of, effects_of
from presend.reader import Reader
from presend.review.contexts import context_of
from presend.service.failures import invalid
from presend.signals.context import Turn
from presend.text.message import replace_surrogates
from presend.web.routing import Context, Router

router = Router()

_CASES_OF_A_LANE, _SECONDS = 100, 5
# What was masked is gone, so a made-up detail of the same kind gives the rules its signal.
_STAND_INS = {
    "[phone]": "+1 202 555 0143",
    "[email]": "name@example.com",
    "[handle]": "insta @some_name",
    "[payment]": "paypal.me/somename",
}
_MASK = re.compile("|".join(map(re.escape, _STAND_INS)))


class DraftRequest(BaseModel):
    draft: str = Field(min_length=1, max_length=100_000)


@router.route("GET /console/api/rules")
def read_rules(context: Context, policy: str | None = None) -> dict[str, Any]:
    chosen = context.service.bundle.policies.named(policy or None)
    contents = context.service.resources.bundles.location.current()
    return {
        "rules": [
            {"name": rule.name, "when": conditions_of(rule), "then": effects_of(rule)}
            for rule in chosen.rules
        ],
        **chosen.model_dump(include={"words", "models", "strikes"}),
        "text": decode(contents.read(POLICY), POLICY),
    }


@router.route("POST /console/api/rules/preview")
def preview(context: Context, body: DraftRequest) -> dict[str, Any]:
    live, data = context.service.bundle, replace_surrogates(body.draft).encode()
    try:
        read_policies(data, "The draft")
    except InputFileError as error:
        raise invalid(str(error)) from None
    contents = context.service.resources.bundles.location.current()
    draft = Bundle(contents.changed({POLICY: data}), previous=live)
    tried, changed = 0, []
    for case, excerpt in stored_messages(context, _CASES_OF_A_LANE, _SECONDS):
        lines = (
            context_of(context.service.reviews().repository, case.id) if case.has_context else []
        )
        turns = [Turn(line.speaker, _unmasked(line.text)) for line in lines if line.text]
        name = case.finding.policy if case.finding else None
        readers = (Reader(b, name if name in b.policies.names else None) for b in (live, draft))
        before, after = (judge(reader, _unmasked(excerpt.text), turns) for reader in readers)
        tried += 1
        if outcome_of(before) != outcome_of(after):
            changed.append(
                {
                    "id": case.id,
                    "status": case.status,
                    "message": excerpt.around_first_mark(SHOWN_CHARACTERS).model_dump(),
                    "change": f"{outcome_of(before)} → {outcome_of(after)}",
                    "rules": after.rules,
                }
            )
    return {
        "cases_tried": tried,
        "changes": Counter(each["change"] for each in changed).most_common(),
        "changed": changed[:MOST_SHOWN],
    }


def _unmasked(text: str) -> str:
    return _MASK.sub(lambda found: _STAND_INS[found[0]], text)
