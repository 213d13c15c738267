"""Finds WordNet for NLTK, with no manual step."""

import shutil
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nltk
from nltk.corpus.reader.wordnet import WordNetCorpusReader

from presend.errors import StorageError

# Where Debian's and Ubuntu's `wordnet-base` puts it.
SYSTEM_WORDNET = Path("/usr/share/wordnet")
_LEXICOGRAPHER_FILES = 45


class _EnglishOnlyReader(WordNetCorpusReader):  # type: ignore[misc]
    def map_wn(self, version: str = "wordnet") -> None:
        """NLTK would load a second WordNet here, for translations that we don't use."""


@contextmanager
def open_wordnet() -> Iterator[Any]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "corpora", "wordnet")
        # NLTK reads only below the folders on its own path.
        nltk.data.path.append(scratch)
        try:
            if (SYSTEM_WORDNET / "index.noun").is_file():
                _copy_system_wordnet(folder)
            elif nltk.download("wordnet", download_dir=scratch, quiet=True):
                shutil.unpack_archive(folder.with_suffix(".zip"), folder.parent)
            else:
                raise StorageError(
                    "WordNet could not be downloaded. Connect to the internet, or install the "
                    "system package wordnet-base"
                )
            with warnings.catch_warnings(action="ignore"):
                reader = _EnglishOnlyReader(str(folder), None)
            yield reader
        finally:
            nltk.data.path.remove(scratch)


def _copy_system_wordnet(folder: Path) -> None:
    shutil.copytree(SYSTEM_WORDNET, folder)
    # The package lacks this index of topic names. NLTK insists on it, but lemmas never use it.
    lines = (f"{number:02} topic{number} 0\n" for number in range(_LEXICOGRAPHER_FILES))
    (folder / "lexnames").write_text("".join(lines))
