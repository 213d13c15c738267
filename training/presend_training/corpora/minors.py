"""A keyword screen for rows that put minors in a sexual context. It errs towards dropping."""

import re

from presend.files.example import Example
from presend_training.corpora.minors_keywords import KEYWORDS, fold

_MINOR = re.compile(
    r"""\b(?:
        child\w* | kid(?:s|d?ies?|dos?)? | minors | a\ minor | under-?\ ?aged? | (?:pre-?)?teen\w*
      | toddlers? | infants? | newborns? | babies | (?:a|the|dead)\ baby | (?:pre-?)?pubescent
      | (?:little|young|small|school|altar|choir)\ ?(?:girl|boy|sister|brother)s?
      | daughters? | (?:my|his|her|your|their)\ sons? | nieces? | nephews? | (?:boy|girl)\ ?scouts?
      | kindergart\w+ | (?:pre|middle\ |high\ ?|elementary\ )school\w* | \w+\ graders?
      | (?:1[0-7]|[1-9]|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve
          |(?:thir|four|fif|six|seven)teen)[ -]?(?:(?:year|yr|month)s?[ -]?olds?|y/?o)
      | loli\w* | jailbait
    )\b""",
    re.VERBOSE,
)
_SEXUAL = re.compile(
    r"""\b(?:
        sex(?:y|ual\w*|ting)? | rap(?:e[sd]?|ing|ists?) | molest\w* | porn\w* | incest\w* | fondl\w+
      | grop(?:e[sd]?|ing) | nudes? | naked | horny | erotic | erections? | boners? | orgasm\w*
      | masturbat\w+ | (?:blow|hand)\ ?jobs? | anal | cum(?:s|ming)? | semen | virgin(?:s|ity)?
      | dicks? | cocks? | penis\w* | puss(?:y|ies) | vagina\w* | tit(?:s|ties) | boobs? | condoms?
      | (?:fuck|bang)(?:s|ed|ing)?\ (?:an?|my|his|her|your|their|little|young|kids|children)
      | slut\w* | whores? | prostitut\w+ | p(?:a?e)do(?:s|phil\w*)? | loli\w* | jailbait
    )\b""",
    re.VERBOSE,
)
# Sets whose English rows often turn to other languages.
_MIXED = {"uli": ("hi",), "gametox": tuple(KEYWORDS)}


def sexualises_minors(example: Example) -> bool:
    """Look for English keywords in every row, and for those of the row's own language."""
    text = example.text.lower()
    # The source's own label catches innuendo that no keyword does.
    is_sexual = example.categories.get("sexual", 0) >= 0.5 or _SEXUAL.search(text)
    others = [KEYWORDS[language] for language in _other_languages(example)]
    folded = fold(text) if others else text
    if not (is_sexual or any(words.sexual.search(folded) for words in others)):
        return False
    return bool(_MINOR.search(text)) or any(words.minor.search(folded) for words in others)


def _other_languages(example: Example) -> tuple[str, ...]:
    if example.language == "en":
        return _MIXED.get(example.source, ())
    return (example.language,) if example.language in KEYWORDS else tuple(KEYWORDS)
