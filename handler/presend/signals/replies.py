"""Set phrases in a short reply. They mean little to the models, which don't see what it answers."""

import re

ASSENT = re.compile(
    r"[😏😘😍🥰🥵😈🔥💋🤤😉🫦]|;-?\)|^\W*(?:(?:oh+|ooh+|omg|god|haha+|hehe+)\W+)?"
    r"(?:ye+s+|mm+|go on|keep (?:going|talking)|tell me more|don'?t stop|me too|same|please do"
    r"|i'?d (?:like|love)|i (?:like|love|want) (?:that|it|you)|can'?t wait"
    r"|s[ií]+|sim|oui+|ja+|haa+n?)"
    r"\b(?!.*\b(?:but|not|no|never)\b)",
    re.IGNORECASE,
)
DISSENT = re.compile(
    r"^\W*(?:(?:u+h*m*|er+m*|yeah|lol)\W+)?(?:no+|nope|nah|n[aã]o|non|nein|nahi+n?|e+w+)\b"
    r"|\b(?:absolutely not|can (?:you|we) not|gross|creep\w*|uncomfortable|not comfortable"
    r"|inappropriate|too (?:forward|much|soon|fast)|slow down|change the subject|not into)\b",
    re.IGNORECASE,
)
# The whole line, apart from a "please".
LEAVE_ME_ALONE = re.compile(
    r"\W*(?:(?:please|pls|plz|just)\W+)*(?:stop|go away|leave me alone|d[eé]jame en paz"
    r"|me deixa em paz|laisse[ -]moi tranquille|lass mich in ruhe|lasciami (?:in pace|stare)"
    r"|(?:mujhe )?(?:message|msg|text) mat kar(?:o|na)?)(?:\W+(?:please|pls|plz))?[\s.!]*",
    re.IGNORECASE,
)
PLAYFUL = re.compile(
    r"[😂🤣😏😘😉🙈😜😝🤭]|;-?\)|\b(?:lol|lmao|(?:ha|he|ja){2,}h?|k{3,}|mdr)\b", re.IGNORECASE
)
GOODBYE = re.compile(
    r"\b(?:good luck|best of luck|take care|all the best|(?:good)?bye|wish you|no worries"
    r"|no hard feelings|fair enough|underst(?:an|oo)d|hope you find|suerte|adi[oó]s|cu[ií]date"
    r"|boa sorte|tchau|se cuida|bonne (?:chance|continuation)|alles gute|viel gl[uü]ck"
    r"|buona fortuna|in bocca al lupo|khayal rakhna)\b",
    re.IGNORECASE,
)
# The "no" of "no, go ahead" answers "do you mind?".
INVITATION = re.compile(
    r"^\W*(?:no+|nah|nope|not at all)\W+(?:please |go )?(?:go|right ahead|ahead|tell me|keep going"
    r"|carry on|continue|(?:you'?re|it'?s|that'?s) (?:fine|good|ok))\b(?! away| to\b)",
    re.IGNORECASE,
)
