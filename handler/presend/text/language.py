"""Tells text that is clearly not English, from its script and its small words."""

import re
from collections.abc import Iterator

from presend.text.english import English
from presend.text.mapped import Edit
from presend.text.small_words import ENGLISH, OTHER_LANGUAGES

_WORD = re.compile(r"(?<![\w*@$])[^\W\d_]+(?:'[a-z]+)?(?![\w*@$])")
_LAST_LATIN_LETTER = "\u024f"
_SHORTEST_ENGLISH_RUN = 3


def is_foreign(folded: str, english: English) -> bool:
    """Slang, names and typos are not enough: in doubt, text is taken to be English."""
    words = [
        word for word in _WORD.findall(folded) if len(word) > 1 or not word.isascii() or word == "u"
    ]
    surely_english = sum(word in ENGLISH for word in words)
    if not folded.isascii():
        other_script = sum(len(word) for word in words if word[0] > _LAST_LATIN_LETTER)
        # One or two such letters are an emoticon.
        if other_script >= 3 and other_script > sum(map(len, words)) / 2:
            return True
    if len(words) < 2 or surely_english > len(words) / 6:
        return False
    telling = sum(word in OTHER_LANGUAGES for word in words)
    strange = sum(not _could_be_english(word, english) for word in words)
    if telling > surely_english:
        return strange >= 2 and strange >= 0.4 * len(words)
    return strange >= 3 and strange >= 0.7 * len(words)


def foreign_parts(text: str, english: English) -> Iterator[Edit]:
    """Edits that blank all but the runs of English, so that padding can't hide a threat."""
    kept_until = 0
    run: list[re.Match[str]] = []
    for word in (*_WORD.finditer(text), None):
        if word and _could_be_english(word[0], english):
            run.append(word)
            continue
        if len(run) >= _SHORTEST_ENGLISH_RUN and any(part[0] in ENGLISH for part in run):
            if kept_until < run[0].start():
                yield kept_until, run[0].start(), " "
            kept_until = run[-1].end()
        run = []
    if kept_until < len(text):
        yield kept_until, len(text), " "


def _could_be_english(word: str, english: English) -> bool:
    if word in ENGLISH:
        return True
    stem = word.removesuffix("n't").partition("'")[0]
    return word not in OTHER_LANGUAGES and stem in english
