"""From pinned files to examples: fetch, read, filter, remove duplicates."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from tqdm import tqdm

from presend.files.example import Example
from presend_training.corpora.download import GITHUB_RAW, fetch
from presend_training.corpora.duplicates import remove_duplicates
from presend_training.corpora.keys import end_keys
from presend_training.corpora.minors import sexualises_minors
from presend_training.corpora.readers import (
    CORE_READERS,
    EXTRA_READERS,
    MEASURE_ONLY_READERS,
    Reader,
)
from presend_training.corpora.row import Row
from presend_training.corpora.scrub import scrub
from presend_training.corpora.sources import pinned_files

# Published scores on these test splits are comparable only if every row is there.
_BENCHMARKS = frozenset({"edos", "toxic_spans"})


def load_corpora(cache: Path, *, base_url: str = GITHUB_RAW) -> list[Example]:
    """Return the training corpora, scrubbed and split, downloading what `cache` lacks."""
    _fetch_all({*CORE_READERS, *EXTRA_READERS}, cache, base_url)
    return extend(assemble(_read(CORE_READERS, cache)), _read(EXTRA_READERS, cache))


def load_measure_only(cache: Path, *, base_url: str = GITHUB_RAW) -> list[Example]:
    """Return the sets that no model may be trained on, all as test rows."""
    _fetch_all(MEASURE_ONLY_READERS, cache, base_url)
    return assemble(_read(MEASURE_ONLY_READERS, cache))


def assemble(rows: Iterable[Row]) -> list[Example]:
    """Return the usable rows, with no text in more than one split."""
    return remove_duplicates([row for row in rows if _is_usable(row.example)])


def extend(core: Sequence[Example], rows: Iterable[Row]) -> list[Example]:
    """Add rows, leaving the core's dev and test rows as they are and dropping copies of them."""
    held_out = [example for example in core if example.split != "train"]
    # Scrubbed here, because the test rows of toxic_spans are as published.
    taken = {key for example in held_out for key in end_keys(scrub(example.text))}
    taken.update(key for example in held_out for key in end_keys(example.text))
    training = (Row(example) for example in core if example.split == "train")
    added = (row for row in rows if taken.isdisjoint(end_keys(row.example.text)))
    usable = (row for row in added if _is_usable(row.example))
    return held_out + remove_duplicates([*training, *usable])


def _fetch_all(corpora: Container[str], cache: Path, base_url: str) -> None:
    for file in pinned_files():
        if file.corpus in corpora:
            fetch(file, cache, base_url)


def _read(readers: Mapping[str, Reader], cache: Path) -> Iterator[Row]:
    for name, read in tqdm(readers.items(), desc="Reading corpora", leave=False, disable=None):
        yield from read(cache / name)


def _is_usable(example: Example) -> bool:
    if example.split == "test" and example.source in _BENCHMARKS:
        return True
    return bool(example.text) and not sexualises_minors(example)
