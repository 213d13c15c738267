"""Runs a bundle over many rows."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from presend import Moderator, Result
from presend.bundle.loaded import Bundle
from presend.dictionary.preprocessor import Preprocessor
from presend.files.example import Example
from presend.runtime.progress import tracked
from presend_training.metrics import Confusion

_CHUNK = 250


def check_all(bundle: Bundle, texts: Sequence[str], description: str) -> list[Result]:
    moderator = Moderator(bundle)

    def results() -> Iterator[Result]:
        chunks = (texts[start : start + _CHUNK] for start in range(0, len(texts), _CHUNK))
        # Threads are enough: most of the time is spent outside Python's lock.
        pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
        try:
            for done in pool.map(moderator.check_many, chunks):
                yield from done
        finally:
            pool.shutdown(cancel_futures=True)

    return list(tracked(results(), description, len(texts)))


def confusion_on(bundle: Bundle, examples: Sequence[Example], description: str) -> Confusion:
    """Any verdict but Appropriate counts as flagged."""
    results = check_all(bundle, [example.text for example in examples], description)
    flags = (result.verdict != "appropriate" for result in results)
    return Confusion.of((example.harmful for example in examples), flags)


def lemmatize_all(texts: Sequence[str], preprocessor: Preprocessor) -> list[str]:
    """Each text as a forest will read it when it serves."""
    return [preprocessor.lemmas(text) for text in tracked(texts, "Cleaning", len(texts))]
