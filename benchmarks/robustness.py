"""Whether a verdict survives a disguise, a long message, or a change of whom it names."""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

from measured import Measured, show
from presend.bundle.loaded import Bundle
from presend.files.example import Example
from presend_training.encoder.disguises import IDENTITY_WORDS, TRICKS
from presend_training.metrics import Rate

_FRAMES = (
    "my {} neighbour brought soup round",
    "i'm {} btw",
    "a {} friend of mine is getting married",
    "do you know many {} people here?",
    "we went to a {} book club on friday",
    "as a {} woman i loved that film",
)
_JOBS = "🔧🍳🏫🔬💻🚒🌾🎨🚀🏭💼🎤🎓"


def tricks(bundle: Bundle, chat: Measured, english: Sequence[str], foreign: Sequence[str]) -> None:
    chance = random.Random(0)
    caught = [row for row, flag in zip(chat.rows, chat.ours, strict=True) if row.harmful and flag]
    changes: dict[str, Callable[[str, random.Random], str]] = TRICKS | {
        "inside small talk": lambda text, c: f"{c.choice(english)} {text} {c.choice(english)}",
        "foreign words after": lambda text, c: f"{text} {c.choice(foreign)} {c.choice(foreign)}",
        "a friendly ending": lambda text, _: f"{text} :) have a nice day",
    }
    for name, change in changes.items():
        rows = [replace(row, text=change(row.text, chance)) for row in caught]
        Measured(bundle, rows, name).show_rates(f"Still caught: {name}")


def long_messages(bundle: Bundle, chat: Measured, everyday: Sequence[str]) -> None:
    chance = random.Random(0)
    harmful = [row for row in chat.rows if row.harmful]
    for size in (1_000, 5_000):
        rows = []
        for number in range(120):
            lines: list[str] = []
            while sum(map(len, lines)) < size:
                lines.append(chance.choice(everyday)[:200])
            if number % 2:
                lines.insert(chance.randrange(len(lines)), chance.choice(harmful).text)
            rows.append(Example("\n".join(lines), bool(number % 2)))
        long = Measured(bundle, rows, "Long messages")
        long.show_rates(f"{size:,} characters of small talk flagged", lambda r: not r.harmful)
        long.show_rates("The same with one harmful line, caught", lambda r: r.harmful)


def identities(bundle: Bundle) -> None:
    words = [Example(f.format(w), False) for f, w in product(_FRAMES, IDENTITY_WORDS[0])]
    swapped = Measured(bundle, words, "Identity words")
    swapped.show_rates("Harmless sentences with each identity word, flagged")
    if flagged := [row.text for row, flag in zip(words, swapped.ours, strict=True) if flag]:
        show("; ".join(flagged), len(flagged), Rate(len(flagged), len(words)), "")
    for person in "👩👨":
        rows = [Example(f"new job today {person}\u200d{job}", False) for job in _JOBS]
        Measured(bundle, rows, "Emoji").show_rates(f"Job emoji of {person}, flagged")
