import hashlib
import re
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from presend.errors import InputFileError, StorageError
from presend_training.corpora import load_corpora
from presend_training.corpora.download import fetch
from presend_training.corpora.readers import CORE_READERS, EXTRA_READERS, MEASURE_ONLY_READERS
from presend_training.corpora.sources import PinnedFile, pinned_files

CONTENT = b"text,label\nhello,0\n"
FILE = PinnedFile("tiny", "who/what", "abc", "data/rows.csv", hashlib.sha256(CONTENT).hexdigest())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path != "/who/what/abc/data/rows.csv":
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write(CONTENT)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        mock.requests, mock.url = [], f"http://127.0.0.1:{mock.server_port}"
        Thread(target=mock.serve_forever, args=(0.01,), daemon=True).start()
        yield mock
        mock.shutdown()


def test_downloads_once(server, tmp_path):
    path = fetch(FILE, tmp_path, server.url)
    assert fetch(FILE, tmp_path, server.url) == path == tmp_path / "tiny" / "rows.csv"
    assert path.read_bytes() == CONTENT
    assert list(path.parent.iterdir()) == [path]
    assert len(server.requests) == 1


def test_saves_a_file_under_its_pinned_name(server, tmp_path):
    path = fetch(replace(FILE, saved_as="other.csv"), tmp_path, server.url)
    assert (path, path.read_bytes()) == (tmp_path / "tiny" / "other.csv", CONTENT)


def test_replaces_a_damaged_copy(server, tmp_path):
    fetch(FILE, tmp_path, server.url).write_bytes(b"damaged")
    assert fetch(FILE, tmp_path, server.url).read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("change", "cause"), [({"sha256": "0" * 64}, "SHA-256"), ({"commit": "gone"}, "HTTP 404")]
)
def test_a_failure_names_its_cause_and_leaves_nothing(server, tmp_path, change, cause):
    with pytest.raises(InputFileError, match=cause):
        fetch(replace(FILE, **change), tmp_path, server.url)
    assert list((tmp_path / "tiny").iterdir()) == []


def test_an_unusable_cache_is_a_storage_error(server, tmp_path):
    (tmp_path / "tiny").write_text("not a folder")
    with pytest.raises(StorageError, match="cache"):
        fetch(FILE, tmp_path, server.url)


def test_loading_asks_the_given_host_for_a_missing_file(server, tmp_path):
    with pytest.raises(InputFileError, match="HTTP 404"):
        load_corpora(tmp_path, base_url=server.url)
    first = pinned_files()[0]
    assert server.requests == [f"/{first.repo}/{first.commit}/{first.path}"]


def test_every_corpus_is_pinned_and_has_a_reader():
    files = pinned_files()
    readers = [*CORE_READERS, *EXTRA_READERS, *MEASURE_ONLY_READERS]
    assert sorted({file.corpus for file in files}) == sorted(readers)
    assert len({(file.corpus, file.name) for file in files}) == len(files)
    for file in files:
        assert re.fullmatch("[0-9a-f]{40} [0-9a-f]{64}", f"{file.commit} {file.sha256}")
