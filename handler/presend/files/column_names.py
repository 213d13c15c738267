"""The headers that are recognised. In each list of tiers, an earlier tier wins."""

from presend.files.dialect import header_key
from presend.models.categories import CATEGORIES


def _keys(names: str) -> frozenset[str]:
    return frozenset(map(header_key, names.split()))


TEXT_TIERS = (
    _keys("message message_text message_body message_content chat_message msg"),
    _keys("text comment_text tweet tweet_text full_text post_text"),
    _keys("comment content body post sentence utterance sms"),
    _keys("messages texts comments tweets posts"),
)
LABEL_TIERS = (
    _keys("label labels verdict harmful is_harmful"),
    _keys("inappropriate is_inappropriate toxic is_toxic abusive offensive is_offensive flagged"),
    _keys("class classification value target"),
    _keys("category code"),
)

TEXT_NAMES = frozenset().union(*TEXT_TIERS)
LABEL_NAMES = frozenset().union(*LABEL_TIERS)
GROUP_NAMES = _keys("group kind")
CATEGORY_BY_KEY = {header_key(category): category for category in CATEGORIES}
# Never read, but they show that a row is a header.
OTHER_NAMES = _keys(
    "id index row message_id member_id user_id user username author sender channel "
    "date time timestamp created_at sent_at note notes source"
)
KNOWN_NAMES = TEXT_NAMES | LABEL_NAMES | GROUP_NAMES | OTHER_NAMES | set(CATEGORY_BY_KEY)
