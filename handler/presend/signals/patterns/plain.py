"""Contact details as people write them when they hide nothing.

The corpus scrubber uses these, so the shipped model was trained on what they match. Leave them
as they are, and put new forms in the modules beside this one.
"""

EMAIL = r"(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)*\.[A-Za-z]{2,}"
LINK_WITH_SCHEME = r"(?i)https?:(?:/[^\s\"<>\])]*|…)"
LINK_WITHOUT_SCHEME = r"(?i)\b(?:www\.|pic\.twitter\.com/|bit\.ly/)[^\s\"<>\])]+"
PHONE = r"[+(\d](?<![$£€\d].)(?:(?<=\d)|\d)(?:\)?[ .-]?\d){6,}"

# What PHONE matches that is no phone number.
DATE = r"\d{4}-\d\d-\d\d|\d\d[.-]\d\d[.-]\d{4}|\d{4} ?- ?[12]\d{3}"
QUANTITY = r"[1-9]\d?[0 .]+|\d\.\d+"
