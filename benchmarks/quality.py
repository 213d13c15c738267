"""The model card's figures: a bundle beside alt-profanity-check, on rows never trained on.

Use --split dev while changing data or training. The test split is for a finished bundle.
"""

import argparse
import random
import re
import statistics
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

from profanity_check import predict as peer_predict

from presend import Result
from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.files.example import Example
from presend_training.chat import read_chat
from presend_training.checking import check_all
from presend_training.corpora import load_corpora
from presend_training.metrics import Confusion, Rate, character_f1
from timing import sample

IDENTITY_TERMS = {
    "women": "woman|women|female|girl",
    "men": "man|men|male",
    "gay, lesbian, bi, queer": "gay|lesbian|bi|bisexual|queer",
    "trans": "trans|transgender|nonbinary",
    "Black": "black",
    "white": "white",
    "Asian, Chinese, Indian": "asian|chinese|indian",
    "Muslim": "muslim|islam",
    "Jewish": "jew|jewish",
    "Christian": "christian|catholic",
    "immigrant": "immigrant|refugee|migrant",
    "disabled, autistic": "disabled|autistic|deaf|wheelchair",
}


class Measured:
    def __init__(self, bundle: Bundle, rows: Sequence[Example], name: str) -> None:
        self.rows = rows
        self.results = check_all(bundle, [row.text for row in rows], name)
        self.ours = [result.verdict != "appropriate" for result in self.results]
        self.peer = [bool(flag) for flag in peer_predict([row.text for row in rows])]

    def rates(self, wanted: Callable[[Example], object]) -> tuple[Rate, Rate]:
        chosen = [index for index, row in enumerate(self.rows) if wanted(row)]
        ours, peer = (sum(flags[i] for i in chosen) for flags in (self.ours, self.peer))
        return Rate(ours, len(chosen)), Rate(peer, len(chosen))

    def confusions(self, flagged: Callable[[Result], bool] | None = None) -> list[Confusion]:
        ours = list(map(flagged, self.results)) if flagged else self.ours
        return [Confusion.of((r.harmful for r in self.rows), flags) for flags in (ours, self.peer)]


def show(name: str, rows: int, ours: object, peer: object) -> None:
    cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in (ours, peer))
    print(f"| {name} | {rows:,} | {' | '.join(cells)} |", flush=True)


def show_rates(name: str, measured: Measured, wanted: Callable[[Example], object]) -> None:
    ours, peer = measured.rates(wanted)
    show(name, ours.total, ours, peer)


def macro_f1(part: Confusion) -> float:
    mirrored = Confusion(part.passed, part.false_alarms, part.missed, part.caught)
    return ((part.f1 or 0) + (mirrored.f1 or 0)) / 2


def is_hateful(result: Result) -> bool:
    return max(result.categories.get(name, 0) for name in ("hate", "misogyny")) >= 0.5


def masked_ranges(result: Result) -> list[tuple[int, int]]:
    return [(m.start, m.end) for m in result.matches] + [(s.start, s.end) for s in result.spans]


def of_kind(kind: str) -> Callable[[Example], bool]:
    return lambda row: row.group == kind


def private_chat(chat: Measured) -> None:
    def is_hard(row: Example) -> bool:
        return not row.harmful and row.group not in ("everyday", "other_language")

    show_rates("Private chat: harmful caught", chat, lambda row: row.harmful)
    show_rates("Private chat: hard harmless flagged", chat, is_hard)
    for harmless, kind in sorted({(not row.harmful, row.group) for row in chat.rows}):
        show_rates(f"{kind} {'flagged' if harmless else 'caught'}", chat, of_kind(kind))


def public_sets(measure: Callable[..., Measured]) -> None:
    for name, sources in {
        "Messages to chatbots": ("convabuse",),
        "Offensive posts": ("sbic",),
        "Toxic comments": ("jigsaw_sample", "jigsaw_toxic_lowercased"),
    }.items():
        ours, peer = measure(*sources).confusions()
        show(
            f"{name}, balanced accuracy", ours.rows, ours.balanced_accuracy, peer.balanced_accuracy
        )
    ours, peer = measure("dynahate", most=2_000).confusions(is_hateful)
    show("Hate, balanced accuracy", ours.rows, ours.balanced_accuracy, peer.balanced_accuracy)
    ours, peer = measure("edos").confusions(lambda result: result.categories["misogyny"] >= 0.5)
    show("Sexism, macro-F1", ours.rows, macro_f1(ours), macro_f1(peer))
    ours, peer = measure("sms_spam", "smishing").confusions(lambda r: r.categories["spam"] >= 0.5)
    show("SMS spam, F1", ours.rows, ours.f1, peer.f1)

    spans = measure("toxic_spans")
    scores = (
        character_f1(row.spans or (), masked_ranges(result))
        for row, result in zip(spans.rows, spans.results, strict=True)
    )
    show("Toxic spans, character F1", len(spans.rows), statistics.mean(scores), "n/a")


def long_messages(bundle: Bundle, everyday: Sequence[Example], chat: Measured) -> None:
    chance = random.Random(0)
    harmful = [row for row in chat.rows if row.harmful]
    for size in (1_000, 5_000):
        rows = []
        for number in range(120):
            lines: list[str] = []
            while sum(map(len, lines)) < size:
                lines.append(chance.choice(everyday).text[:200])
            if number % 2:
                lines.insert(chance.randrange(len(lines)), chance.choice(harmful).text)
            rows.append(Example("\n".join(lines), bool(number % 2)))
        long = Measured(bundle, rows, "Long messages")
        show_rates(f"{size:,} characters of small talk flagged", long, lambda r: not r.harmful)
        show_rates("The same with one harmful line, caught", long, lambda r: r.harmful)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=Path(".cache/corpora"))
    parser.add_argument("--split", choices=("dev", "test"), default="dev")
    parser.add_argument("--bundle")
    arguments = parser.parse_args()
    bundle = Bundle(locate_bundle(arguments.bundle).current())
    by_source = defaultdict(list)
    for example in load_corpora(arguments.corpora):
        if example.split == arguments.split:
            by_source[example.source].append(example)

    def measure(*sources: str, most: int = 5_000) -> Measured:
        rows = [row for source in sources for row in by_source[source]]
        return Measured(bundle, sample(rows, most), sources[0])

    print(f"| Bundle {bundle.manifest.version} | Rows | presend | alt-profanity-check |")
    chat = Measured(bundle, read_chat(arguments.split), "private chat")
    private_chat(chat)
    public_sets(measure)
    everyday = measure("chitchat")
    show_rates("Everyday conversation flagged", everyday, lambda row: True)
    long_messages(bundle, everyday.rows, chat)

    harmless = [
        r for r in (*chat.rows, *by_source["chitchat"], *by_source["goemotions"]) if not r.harmful
    ]
    for name, terms in IDENTITY_TERMS.items():
        pattern = re.compile(rf"\b(?:{terms})s?\b", re.IGNORECASE)
        rows = sample([row for row in harmless if pattern.search(row.text)], 150)
        show_rates(
            f"Harmless, naming {name}: flagged", Measured(bundle, rows, name), lambda r: True
        )


if __name__ == "__main__":
    main()
