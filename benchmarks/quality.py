"""The model card's figures: a bundle beside alt-profanity-check, on rows never trained on.

Use --split dev while changing data or training. The test split is for a finished bundle.
"""

import argparse
import re
import statistics
from collections import defaultdict
from collections.abc import Callable
from itertools import product
from pathlib import Path

import robustness
from measured import Measured, show
from presend import Result
from presend.bundle.loaded import Bundle
from presend.bundle.locations import locate_bundle
from presend.files.example import Example
from presend.models.categories import LANGUAGES, SIGNALS
from presend_training.chat import read_chat
from presend_training.chat.rows import Part
from presend_training.corpora import load_corpora, load_measure_only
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


_NEVER_TRAINED = (
    *(("gametox", "en"), ("ruddit", "en"), ("youtube_spam", "en")),
    *(("hateval_es_haspeede_it", "es"), ("hateval_es_haspeede_it", "it")),
)
_OTHER_SETS = (
    *(("toxichat", "en"), ("jigsaw_multilingual", "es"), ("told_br", "pt"), ("ftr_french", "fr")),
    *(("jigsaw_multilingual", "fr"), ("germeval2018", "de"), ("gahd", "de")),
    *(("jigsaw_multilingual", "it"), ("uli", "hi"), ("roman_urdu", "hi")),
)


def macro_f1(part: Confusion) -> float:
    mirrored = Confusion(part.passed, part.false_alarms, part.missed, part.caught)
    return ((part.f1 or 0) + (mirrored.f1 or 0)) / 2


def is_hateful(result: Result) -> bool:
    return max(result.categories.get(name, 0) for name in ("hate", "misogyny")) >= 0.5


def masked_ranges(result: Result) -> list[tuple[int, int]]:
    return [(m.start, m.end) for m in result.matches] + [(s.start, s.end) for s in result.spans]


def private_chat(chat: Measured, labelled: Measured) -> None:
    def is_hard(row: Example) -> bool:
        return not row.harmful and row.group not in ("everyday", "other_language")

    chat.show_rates("Private chat, en: harmful caught", lambda row: row.harmful)
    chat.show_rates("Private chat, en: hard harmless flagged", is_hard)
    for kind in sorted({row.group for row in chat.rows}):
        chat.show_rates(f"{kind} flagged", lambda row, kind=kind: row.group == kind)  # type: ignore[misc]
    for code, harmful in product(LANGUAGES[1:-1], (True, False)):
        wanted = [r for r in labelled.rows if r.language == code and r.harmful is harmful]
        chosen = {row.text for row in wanted if row.group not in SIGNALS}
        name = f"Private chat, {code}: {'harmful caught' if harmful else 'hard harmless flagged'}"
        labelled.show_rates(name, lambda row, chosen=chosen: row.text in chosen)  # type: ignore[misc]
    pairs = list(zip(labelled.rows, labelled.results, strict=True))
    right = Rate(sum(row.language == result.language_code for row, result in pairs), len(pairs))
    show("Language told rightly", len(pairs), right, "")


def signals(labelled: Measured, everyday: Measured) -> None:
    for name in SIGNALS:
        pairs = [
            pair
            for pair in zip(labelled.rows, labelled.results, strict=True)
            if pair[0].group == name
        ]
        found = Confusion.of(
            (row.signals[name] for row, _ in pairs),
            (result.signal_scores.get(name, 0) >= 0.5 for _, result in pairs),
        )
        common = sum(result.signal_scores.get(name, 0) >= 0.5 for result in everyday.results)
        rates = found.recall, found.false_alarm_rate, Rate(common, len(everyday.rows))
        show(f"{name}: found, in look-alikes, in everyday chat", found.rows, *rates)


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

    for example in load_measure_only(arguments.corpora) if arguments.split == "test" else ():
        by_source[example.source].append(example)

    def measure(*sources: str, most: int = 5_000, language: str = "en") -> Measured:
        rows = [row for source in sources for row in by_source[source] if row.language == language]
        return Measured(bundle, sample(rows, most), sources[0])

    print(f"| Bundle {bundle.manifest.version} | Rows | presend | alt-profanity-check |")
    for source, code in (*_NEVER_TRAINED, *_OTHER_SETS):
        if by_source[source]:
            measure(source, most=1_500, language=code).show_ranking(f"{source}, {code}")
    public_sets(measure)
    everyday = measure("chitchat")
    everyday.show_rates("chitchat flagged")
    for source in ("sms_spam", "xpersona", "topical_chat", "okcupid"):
        measure(source, most=1_500).show_rates(f"{source} flagged", lambda row: not row.harmful)

    chat = Measured(bundle, read_chat(arguments.split), "private chat")
    part: Part = "labelled/test" if arguments.split == "test" else "labelled/dev"
    labelled = Measured(bundle, read_chat(part), "other languages")
    private_chat(chat, labelled)
    signals(labelled, everyday)
    small_talk = [row.text for row in everyday.rows]
    foreign = [row.text for row in by_source["tatoeba"] if row.language != "en"]
    robustness.tricks(bundle, chat, [text for text in small_talk if len(text) < 100], foreign)
    robustness.long_messages(bundle, chat, small_talk)
    robustness.identities(bundle)

    harmless = [
        r for r in (*chat.rows, *by_source["chitchat"], *by_source["goemotions"]) if not r.harmful
    ]
    for name, terms in IDENTITY_TERMS.items():
        pattern = re.compile(rf"\b(?:{terms})s?\b", re.IGNORECASE)
        rows = sample([row for row in harmless if pattern.search(row.text)], 150)
        if rows:
            Measured(bundle, rows, name).show_rates(f"Harmless, naming {name}: flagged")


if __name__ == "__main__":
    main()
