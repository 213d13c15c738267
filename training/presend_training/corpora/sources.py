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

    @property
    def name(self) -> str:
        return PurePosixPath(self.path).name


def pinned_files() -> list[PinnedFile]:
    listing = resources.files("presend_training.corpora") / "sources.toml"
    corpora = tomllib.loads(listing.read_text(encoding="utf-8"))
    return [PinnedFile(name, **file) for name, entry in corpora.items() for file in entry["files"]]
