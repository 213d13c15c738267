"""The endings that a listed word may take, and the words that it may be joined to."""

import re

from presend.text.english import English

_SHORT_LAST_SYLLABLE = re.compile(r"[^aeiou][aeiou][bdglmnprt]$")

# Grammar and the usual halves of a compound insult. None is flagged by itself.
COMPOUND_PARTS = frozenset(
    """
    you your youre ur yall the this that what such is are my me of off up go eat holy total
    big little lil dumb stupid fat ugly dirty filthy cheap lazy crazy old mega super uber
    dip bull horse dog ape bat chicken jack cock dick ass butt man attention thunder
    head heads face faced faces hole holes bag bags brain brains stain stains lord lords wad wit
    show storm load loads ton tons post posts posting house boy boys girl girls less ness ish
    monger mongers licker sucker eater nugget weasel muffin waffle fest tard
    """.split()  # noqa: SIM905
)


def inflections(word: str) -> set[str]:
    if len(word) < 3 or not (word.isascii() and word.isalpha()):
        return set()
    forms = {word + "s", word + "z"}
    if word.endswith(("s", "x", "z", "ch", "sh", "o")):
        forms |= {word + "es", word + "ez"}
    stems = {word.removesuffix("e")}
    if _SHORT_LAST_SYLLABLE.search(word):
        # "shitting", but "shiting" is another word's form.
        stems = {word + word[-1]} | (stems if len(word) > 4 else set())
    if word.endswith("y") and word[-2] not in "aeiou":
        return forms | {word[:-1] + "ies", word[:-1] + "ied", word + "ing"}
    endings = ["ed", "ing"]
    if len(word) > 3:
        endings += ["in", "er", "ers", "y", "ier", "iest"]
    return forms | {stem + ending for stem in stems for ending in endings}


def is_another_word(form: str, word: str, english: English) -> bool:
    """Whether a form only looks like `word` with an ending, as "spiced" does beside "spic"."""
    lemma = english.wordnet_lemma(form)
    if lemma is not None:
        return lemma not in (word, english.lemma(word))
    return form in english and not form.endswith(("s", "z", "ed", "ing", "in"))


def inflects_an_ordinary_word(form: str, english: English) -> bool:
    """The lemma table lacks some regular forms, such as "blotchier"."""
    stems = (form[:-cut] for cut in range(1, 5) if len(form) - cut >= 4)
    return any(stem in english and form in inflections(stem) for stem in stems)
