"""The files that sources.toml pins."""

import tomllib
from dataclasses import dataclass
from importlib import resources
from pathlib import PurePosixPath


@dataclass(frozen=True, slots=True)
class PinnedFile:
    corpus: str
    repo: str
    commit: str
    path: str
    sha256: str
    # For a file whose published name says too little, such as "test.csv".
    saved_as: str = ""

    @property
    def name(self) -> str:
        return self.saved_as or PurePosixPath(self.path).name


def pinned_files() -> list[PinnedFile]:
    listing = resources.files("presend_training.corpora") / "sources.toml"
    corpora = tomllib.loads(listing.read_text(encoding="utf-8"))
    return [PinnedFile(name, **file) for name, entry in corpora.items() for file in entry["files"]]
