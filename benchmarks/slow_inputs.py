"""A seeded search for the slowest legal message and batch, with the starter list and a long one."""

import argparse
import random
import string
import time
from collections.abc import Callable, Iterator, Sequence

from presend import Moderator
from presend.api.batch import MOST_BYTES, MOST_MESSAGES
from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.bundle.manifest import FLAG_WORDS
from presend.dictionary.entry import Entry
from presend.files.word_file import write_entries
from presend.text.message import MAX_MESSAGE_BYTES
from presend_training.chat import read_chat
from timing import against

# A text is drawn at random from a few parts. The search changes the parts of the slowest texts.
Parts = tuple[str, ...]

_KNOWN: tuple[Parts, ...] = (
    *map(tuple, ("s$@*#", "a@$s!*", "a,i;u(", "s* ", "f.uck", "a ", "sh1t ", "aAsS", "ʞɔnɟ s*")),
    ("shit", "a", "is", "the", "this", "game", " "),
    ("s", "*", "<b>", "&c", "ʇ", "@", "Ab", " "),
    ("kill ", "k*ll ", "y*u ", "s*** ", "f*** "),
    ("a.com/", "shit", "-", "_", "x1", " "),
)
_PARTS = (
    *string.punctuation,
    *"aisufckhtbSF015  \nſﬁßʇɟɔс好😀🖕🇸\u200d\u0301ﷺ",
    *(
        "shit",
        "fuck",
        "kill ",
        "you",
        "ass",
        "<b>",
        "&c",
        "&#105;",
        "[b]",
        "www.",
        ".com/",
        "**",
        ". ",
    ),
)
_KEPT = 6


def made_up_entries(count: int) -> list[Entry]:
    """Words, phrases and wildcards, of which many share their first letters with the texts."""
    chance = random.Random(0)
    shapes = ("{}", "{}", "{}", "fu{}", "sh{}", "s{}", "a{}", "fu{}*", "*{}*", "kill {}")
    tails = (
        "".join(chance.choices("aeiou" + string.ascii_lowercase, k=chance.randint(3, 7)))
        for _ in range(count)
    )
    entries = (Entry(chance.choice(shapes).format(tail)) for tail in tails)
    return list({entry.key: entry for entry in entries}.values())


def drawn(parts: Parts, size: int, chance: random.Random) -> str:
    return "".join(chance.choices(parts, k=size)).encode()[:size].decode(errors="ignore")


def seconds(check: Callable[[str], object], texts: Sequence[str]) -> float:
    began = time.process_time()
    for text in texts:
        check(text)
    return time.process_time() - began


def search(check: Callable[[str], object], rounds: int, chance: random.Random) -> list[Parts]:
    """Each text is new, so that no cache helps."""
    times = {parts: seconds(check, [drawn(parts, 2_048, chance)]) for parts in _KNOWN}
    for _ in range(rounds):
        parent = chance.choice(sorted(times, key=times.__getitem__)[-12:] + list(_KNOWN))
        kept = [part for part in parent if chance.random() < 0.8]
        parts = (*kept, *chance.choices(_PARTS, k=chance.randint(not kept, 2)))
        times[parts] = seconds(check, [drawn(parts, 2_048, chance)])
    return sorted(times, key=times.__getitem__)[-_KEPT:]


def batches(parts: Parts, chance: random.Random) -> Iterator[list[str]]:
    for count in (4, MOST_MESSAGES):
        yield [drawn(parts, MOST_BYTES // count, chance) for _ in range(count)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=400)
    rounds = parser.parse_args().rounds
    contents = locate_bundle().current()
    starter = Bundle(contents)
    listed = {entry.key: entry for entry in (*starter.dictionary.entries, *made_up_entries(56_000))}
    entries = list(listed.values())[:50_000]
    long_list = Bundle(contents.changed({FLAG_WORDS: write_entries(entries)}), previous=starter)
    prose = " ".join(row.text for row in read_chat("dev")).encode()[:MAX_MESSAGE_BYTES]
    print("| Words | Slowest message, s | Times chat of its size | Slowest batch, s | Parts |")
    for bundle, factor in ((starter, 1), (long_list, 3)):
        check, chance = Moderator(bundle).check, random.Random(0)
        ordinary = seconds(check, [prose.decode(errors="ignore")])
        slowest = [*search(check, rounds, chance), *_KNOWN[:3]]
        message, parts = max(
            (seconds(check, [drawn(p, MAX_MESSAGE_BYTES, chance)]), p) for p in slowest
        )
        batch = max(seconds(check, texts) for p in slowest for texts in batches(p, chance))
        print(
            f"| {len(bundle.dictionary.entries):,} | {against(message, factor)} "
            f"| {message / ordinary:.1f} | {against(batch, 4 * factor)} | {parts!a} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
