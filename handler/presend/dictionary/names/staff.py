"""Names that pass for an app's own staff, as scammers' do."""

import re

from presend.text.fold import fold
from presend.text.lookalikes import leet_readings

_LONGEST = 60
_OWNER = (
    "(?:the|official|verified|app|site|system|account|customer|member|user|community|billing"
    "|tinder|bumble|hinge|grindr|okcupid|badoo|discord|instagram|facebook|whatsapp|telegram"
    "|snapchat|tiktok|twitch|steam|paypal|apple|google|microsoft|amazon)"
)
_ROLE = "(?:admin|administrator|moderator|moderation|support|helpdesk|trustandsafety|trustsafety)"
# These are jobs and hobbies too, so each needs an owner or a team.
_FIELD = "(?:security|safety|verification|staff|service|care|help|mod)"
_TEAM = "(?:team|desk|cent(?:er|re)|dept|department|official|bot)"
_STAFF = re.compile(
    f"{_OWNER}{{0,3}}{_ROLE}{_TEAM}{{0,2}}"
    f"|(?!the){_OWNER}{{1,3}}{_FIELD}{_TEAM}{{0,2}}"
    f"|(?:the)?{_FIELD}{_TEAM}"
    # Any app's name, where the rest leaves no doubt.
    f"|official[a-z]{{2,15}}(?:support|admin|moderator){_TEAM}?"
    "|[a-z]{2,15}(?:(?:admin|moderation|verification)team|customer(?:support|care)|trustandsafety)"
    "|(?!emotional|moral|life)[a-z]{2,15}support(?:team|official)"
)
_NOT_A_LETTER = re.compile("[^a-z]")


def poses_as_staff(name: str) -> bool:
    if len(name) > _LONGEST:
        return False
    core = fold(name).text.strip().rstrip("0123456789")
    return any(
        _STAFF.fullmatch(_NOT_A_LETTER.sub("", each)) for each in (core, *leet_readings(core))
    )
