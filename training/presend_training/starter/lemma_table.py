"""Makes the lemma table, so that serving needs neither NLTK nor WordNet."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from presend.dictionary.entry import Entry
from presend.dictionary.matcher import Dictionary
from presend.files.example import Example
from presend.text.english import English

_WORD = re.compile(r"(?<![\w'*])[a-z]+(?![\w'*])")
# How often harmless text must use a word of each length for it to count as ordinary. WordNet lists
# every letter and hundreds of abbreviations, so the shortest words must earn their place.
_LEAST_USES = {2: 60, 3: 8}
_LEAST_USES_OF_LONGER = 4


def wordnet_lemmas(wordnet: Any) -> dict[str, str]:
    """Each single word that WordNet knows, in each regular or listed form, with NLTK's lemma."""
    forms = {form for exceptions in wordnet._exception_map.values() for form in exceptions}
    for part_of_speech in "nvar":
        for word in wordnet.all_lemma_names(part_of_speech):
            forms.update(_regular_forms(word, part_of_speech))
    return {f: _lemma(f, wordnet) for f in forms if f.isascii() and f.isalpha() and len(f) > 2}


def build_english(
    lemmas: dict[str, str], examples: Sequence[Example], entries: Sequence[Entry]
) -> English:
    """WordNet's words, and the everyday ones that it lacks: pronouns, names, chat slang."""
    uses, harmful_uses = (
        _uses(e for e in examples if e.harmful is label) for label in (False, True)
    )
    # Text presumed harmless still swears, and a disguise must not pass for an ordinary word.
    dictionary = Dictionary(entries, English.from_lemmas(lemmas))
    everyday = {
        word: ""
        for word, count in uses.items()
        if len(word) > 1
        and count >= _LEAST_USES.get(len(word), _LEAST_USES_OF_LONGER)
        and not re.search(r"(.)\1\1", word)
        and not dictionary.find(word)
    }
    # The frequencies undo disguises, which are mostly of abuse, so both kinds of text count alike.
    totals = max(uses.total(), 1), max(harmful_uses.total(), 1)
    bits = {
        word: round(-math.log2((uses[word] / totals[0] + harmful_uses[word] / totals[1]) / 2))
        for word, count in (uses + harmful_uses).items()
        if count >= _LEAST_USES_OF_LONGER
    }
    return English.from_lemmas({"a": "", "i": "", "u": ""} | everyday | lemmas, bits)


def _uses(examples: Iterable[Example]) -> Counter[str]:
    return Counter(word for example in examples for word in _WORD.findall(example.text.lower()))


def _regular_forms(word: str, part_of_speech: str) -> Iterator[str]:
    yield word
    if part_of_speech not in "nv" or len(word) < 2:
        return
    if re.search(r"[^aeiou]y$", word):
        yield word[:-1] + "ies"
    else:
        yield word + ("es" if word.endswith(("s", "x", "z", "ch", "sh")) else "s")
    if word.endswith("man"):
        yield word[:-3] + "men"
    if part_of_speech == "v":
        stem = word.removesuffix("e")
        yield from (stem + "ed", (word if word.endswith("ee") or word == "be" else stem) + "ing")


def _lemma(word: str, wordnet: Any) -> str:
    # Verbs first: read as nouns, "was" and "has" would be plurals of "wa" and "ha".
    for part_of_speech in "vn":
        if lemma := wordnet.morphy(word, part_of_speech):
            return str(lemma)
    return word
