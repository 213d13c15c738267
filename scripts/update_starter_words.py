"""Put the starter's source word list into `artifacts/`, with no retraining."""

from pathlib import Path

from presend.bundle.folder import Folder
from presend.bundle.manifest import FLAG_WORDS
from presend.files.word_file import read_entries

ROOT = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    words = (ROOT / "training/presend_training/starter" / FLAG_WORDS).read_bytes()
    entries = read_entries(words, FLAG_WORDS)
    changed = Folder(ROOT / "artifacts").update(
        lambda starter: starter.changed({FLAG_WORDS: words})
    )
    print(f"Version {changed.manifest.version} has {len(entries)} entries")
