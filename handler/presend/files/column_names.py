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
SENDER_AND_TIME_NAMES = _keys(
    "sender sender_name from author user username "
    "date time timestamp timestamp_ms created_at sent_at"
)
# A header that ends in one of these is never guessed to be the messages.
METADATA_WORDS = _keys(
    "score rating confidence probability count total amount price age number length "
    "date time timestamp at status state type outcome action decision result severity sentiment "
    "name email phone ip url link path file country city region language lang locale "
    "platform device role gender split version"
)
KNOWN_NAMES = TEXT_NAMES | LABEL_NAMES | GROUP_NAMES | OTHER_NAMES | set(CATEGORY_BY_KEY)
