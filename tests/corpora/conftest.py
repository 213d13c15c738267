import csv

import pytest

from presend_training.corpora.readers import CORE_READERS, EXTRA_READERS, MEASURE_ONLY_READERS

READERS = CORE_READERS | EXTRA_READERS | MEASURE_ONLY_READERS


@pytest.fixture
def read(tmp_path):
    """Write a made-up corpus, each file as bytes, text or a list of rows, and read it back."""

    def write_and_read(corpus, files):
        folder = tmp_path / corpus
        folder.mkdir()
        for name, content in files.items():
            if isinstance(content, bytes):
                (folder / name).write_bytes(content)
                continue
            with (folder / name).open("w", encoding="utf-8", newline="") as file:
                if isinstance(content, str):
                    file.write(content)
                else:
                    delimiter = "\t" if name.endswith(".tsv") else ","
                    csv.writer(file, delimiter=delimiter).writerows(content)
        examples = [row.example for row in READERS[corpus](folder)]
        assert {example.source for example in examples} == {corpus}
        return examples

    return write_and_read
