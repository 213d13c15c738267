"""Fuzz the word-list reader: `pip install atheris`, then `python fuzz/word_lists.py CORPUS_DIR`.

Any file must be read or refused with an `InputFileError`, and what is imported must load again.
"""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["presend"]):
    from presend.dictionary.editing import with_imported
    from presend.dictionary.entry import Entry
    from presend.errors import InputFileError
    from presend.files.word_file import read_entries, write_entries
    from presend.files.word_formats import is_export
    from presend.files.word_list import read_word_list
    from presend.text.english import English

ENGLISH = English.from_lemmas({"cant": "cant"})
LISTED = [Entry("glorp", "insult", "mild", also=("glurp", "g-lorp")), Entry("ok", rule="allow")]
SEEDS = (
    "glorp\n# ours\n- two words\nc*nt\n\\d{3,4}\nhttp?://\n",
    "glorp, 'glurp', \"a, b\"; blarg*\n",
    "term,category,severity,rule,also,language,note\nglurp,hate,severe,exact,a | b,english,x\n",
    "text;category_1;severity_rating;language\nglorp;racial / ethnic;2,4;es\ng lorp;;1;en\n",
    '["glorp", 7, {"word": "blarg", "severity": "high", "also": ["\\ud83d x"], "note": "\\n"}]',
    '{"words": [{"match": "glo*rp|blarg", "tags": ["sexual"], "severity": 4}]}',
    '[{"name": "a", "enabled": true, "trigger_metadata": {"keyword_filter": ["*glorp*", "*x*"],'
    ' "allow_list": ["ok"], "regex_patterns": ["a+"], "presets": [1]}}]',
)


def import_and_load(data: bytes) -> None:
    try:
        found = read_word_list(data, "words.txt", LISTED, ENGLISH)
    except InputFileError:
        return
    after = with_imported(LISTED, found.entries, found.respelled)
    stored = write_entries(after)
    loaded = read_entries(stored, "flag_words.csv")
    assert [(e.key, e.settings) for e in loaded] == [(e.key, e.settings) for e in after]
    export = write_entries(loaded)
    assert is_export(export, "export.csv")
    assert read_word_list(export, "export.csv", loaded).entries == loaded


if __name__ == "__main__":
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS):
        (corpus / f"seed-{number}").write_text(seed, encoding="utf-8")
    atheris.Setup(sys.argv, import_and_load)
    atheris.Fuzz()
