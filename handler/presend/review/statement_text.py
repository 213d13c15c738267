"""A statement of reasons in plain English, for a backend to send to the member."""

from presend.review.statements import Measure, Statement

_MEASURES = {
    "message_blocked": "Your message was blocked",
    "message_held": "Your message was held for review",
    "strike": "Your account was given a strike",
    "warning": "Your account was given a warning",
    "restriction": "Your account was restricted from sending messages",
    "ban": "Your account was permanently banned from sending messages",
    "age_suspension": "Your account was suspended because you appear to be under the minimum age",
}
_STATES = {"stands": "", "ended": " This has ended.", "reversed": " This has been reversed."}
_CATEGORIES = {
    "insult": "insults",
    "sexual": "sexual content",
    "hate": "hate speech",
    "threat": "threats",
    "self_harm": "urging self-harm",
    "spam": "spam and scams",
    "suggestive": "suggestive photos",
    "hate_symbols": "hate symbols",
}
_DECISIONS = {
    "fully": "The decision was made automatically, and no person has reviewed it.",
    "partially": "The decision was partly automatic, and a person has reviewed it.",
    "not_automated": "The decision was made by a person.",
}


def statement_text(statement: Statement) -> str:
    measures = " ".join(map(_measure, statement.measures))
    paragraphs = (
        f"{measures} This applies everywhere that the service is offered.",
        _facts(statement),
        _ground(statement),
        _automation(statement),
        _redress(statement),
    )
    return "\n\n".join(paragraphs)


def _measure(measure: Measure) -> str:
    until = f", until {_time(measure.until)}" if measure.until else ""
    return f"{_MEASURES[measure.type]} on {_time(measure.since)}{until}.{_STATES[measure.state]}"


def _facts(statement: Statement) -> str:
    facts = statement.facts
    why = "after a report" if facts.source == "notice" else "on our own initiative"
    if statement.ground.bundle is None:
        return f"We reviewed your recent messages {why}."
    quoted = f" It read: “{facts.text}”" if facts.text else ""
    what = "the photo in your message" if facts.content == "image" else "your message"
    return f"We looked at {what} {why}, on {_time(facts.recorded_at)}.{quoted}"


def _ground(statement: Statement) -> str:
    ground = statement.ground
    if any(measure.type == "age_suspension" for measure in statement.measures):
        return "The ground is the minimum age in our terms of service."
    lines = ["The ground is our terms of service."]
    if ground.flag_words:
        words = ", ".join(f"“{word}”" for word in ground.flag_words)
        lines.append(f"The message holds wording that we don't allow: {words}.")
    if ground.categories:
        names = ", ".join(_CATEGORIES.get(name, name) for name in ground.categories)
        lines.append(f"It was found to fall under our rules on {names}.")
    if ground.rules:
        lines.append(f"These moderation rules applied: {', '.join(ground.rules)}.")
    if len(lines) == 1:
        judge = (
            "A moderator" if statement.automation.reviewed_by_a_person else "Our automatic check"
        )
        lines.append(f"{judge} found that your conduct was harmful to other members.")
    if any(each.type == "restriction" and each.automated for each in statement.measures):
        lines.append("With this strike, your strikes reached the limit for a restriction.")
    return " ".join(lines)


def _automation(statement: Statement) -> str:
    automation = statement.automation
    found = "were used" if automation.detection else "were not used"
    return f"Automated means {found} to detect this. {_DECISIONS[automation.decision]}"


def _redress(statement: Statement) -> str:
    redress, lines = statement.redress, []
    if redress.appeal_outcome == "pending":
        lines.append("Your appeal is waiting for a moderator.")
    elif redress.appeal_outcome:
        lines.append(f"Your appeal was {redress.appeal_outcome}.")
    if redress.appeal:
        lines.append("You can appeal in the app, and a person will decide.")
    lines.append(
        "Where the law provides for it, you can take the matter to an out-of-court dispute "
        f"settlement body or to a court. Your reference is {statement.case_id}."
    )
    return " ".join(lines)


def _time(timestamp: str) -> str:
    return f"{timestamp[:10]} at {timestamp[11:16]} UTC"
