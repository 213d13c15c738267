"""The dictionary beside better-profanity, and how its time grows with the text and the list."""

import random
import string
import time
from collections.abc import Callable, Sequence

from better_profanity import profanity

from presend.bundle.folder import Folder, starter_folder
from presend.bundle.loaded import Bundle
from presend.dictionary.entry import SEVERITIES, Entry
from presend.dictionary.matcher import Dictionary
from presend.dictionary.preprocessor import PreparedMessage
from timing import corpora, median_seconds, sample

BUNDLE = Bundle(Folder(starter_folder()).current())
REPEATED = (
    *("hello there ", "a", "fu", "f ", "f.u.", "s h i ", "f*", "f*** ", "$", "a$$", "sh1t!"),
    *("fuck ", "kill ", "blue tits ", "u\u0301", "\u0301", "👨\u200d", "🇸", "с", "ﬁ"),
)


def finder(entries: Sequence[Entry]) -> Callable[[str], object]:
    dictionary = Dictionary(entries, BUNDLE.english)
    return lambda text: PreparedMessage(text, dictionary).matches(SEVERITIES)


def best_seconds(entries: Sequence[Entry], texts: Sequence[str]) -> float:
    """Each try has a new dictionary, so that no word is remembered from the last."""
    times = []
    for _ in range(5):
        find = finder(entries)
        for letter in string.ascii_lowercase:
            find(letter + "*q")  # The tries grow on first use, which is loading and not matching.
        began = time.process_time()
        for text in texts:
            find(text)
        times.append(time.process_time() - began)
    return min(times)


def filled(unit: str, size: int) -> str:
    return unit * (size // len(unit.encode()))


def made_up_entries(count: int) -> list[Entry]:
    """Words, phrases and wildcards that share their first letters with the worst texts."""
    chance = random.Random(0)
    shapes = ("fu{}", "sh{}", "a{}", "{}", "fu{}*", "*{}*", "kill {}")
    tails = ("".join(chance.choices(string.ascii_lowercase, k=4)) for _ in range(count))
    return [Entry(chance.choice(shapes).format(tail)) for tail in tails]


def main() -> None:
    chat = [e.text for e in sample([e for e in corpora(__doc__) if e.source == "chitchat"], 1_000)]
    starter = BUNDLE.dictionary.entries
    profanity.load_censor_words()
    times = median_seconds({"ours": finder(starter), "theirs": profanity.contains_profanity}, chat)
    print(
        f"One chat message: {times['ours'] * 1e3:.3f} ms against better-profanity's "
        f"{times['theirs'] * 1e3:.2f} ms, {times['theirs'] / times['ours']:.0f} times faster\n"
    )

    longer = [*starter, *made_up_entries(9 * len(starter))]
    print(f"{'20 KB of':<18}{'ms':>7}{'10x text':>10}{'10x list':>10}")
    for unit in REPEATED:
        short = best_seconds(starter, [filled(unit, 2_048)])
        long, more_words = (best_seconds(e, [filled(unit, 20_480)]) for e in (starter, longer))
        print(f"{unit!a:<18.18}{long * 1e3:>7.1f}{long / short:>10.1f}{more_words / long:>10.1f}")
    growth = best_seconds(longer, chat) / best_seconds(starter, chat)
    print(f"\nChat messages with 10 times the list: {growth:.1f} times the time")


if __name__ == "__main__":
    main()
