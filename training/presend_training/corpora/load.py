"""From pinned files to examples: fetch, read, filter, remove duplicates."""

from collections.abc import Iterable
from pathlib import Path

from tqdm import tqdm

from presend.files.example import Example
from presend_training.corpora.download import GITHUB_RAW, fetch
from presend_training.corpora.duplicates import remove_duplicates
from presend_training.corpora.minors import sexualises_minors
from presend_training.corpora.readers import READERS
from presend_training.corpora.row import Row
from presend_training.corpora.sources import pinned_files

# Published scores on these test splits are comparable only if every row is there.
_BENCHMARKS = frozenset({"edos", "toxic_spans"})


def load_corpora(cache: Path, *, base_url: str = GITHUB_RAW) -> list[Example]:
    """Return every corpus, scrubbed and split, downloading into `cache` what it lacks."""
    for file in pinned_files():
        fetch(file, cache, base_url)
    readers = tqdm(READERS.items(), desc="Reading corpora", leave=False, disable=None)
    return assemble(row for name, read in readers for row in read(cache / name))


def assemble(rows: Iterable[Row]) -> list[Example]:
    """Return the usable rows, with no text in more than one split."""
    return remove_duplicates([row for row in rows if _is_usable(row.example)])


def _is_usable(example: Example) -> bool:
    if example.split == "test" and example.source in _BENCHMARKS:
        return True
    return bool(example.text) and not sexualises_minors(example)
