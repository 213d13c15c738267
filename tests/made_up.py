"""Made-up rows, events and small models that several test files use."""

import csv
import io
import json
import random

import joblib
import pytest

from presend.api.routes import PUBLIC_ROUTES
from presend.bundle.manifest import FLAG_WORDS
from presend.console.routes import CONSOLE_ROUTES
from presend.dictionary.entry import Entry
from presend.files.word_file import read_entries, write_entries
from presend.keys.live import LiveKeys
from presend.service.resources import Resources
from presend.web.app import App

_FRAMES = (
    "you are such a {}",
    "what a {} you turned out to be",
    "everyone says ur a {}",
    "honestly the biggest {} here",
    "ok {} whatever you say",
    "my brother called him a {}",
    "only a {} would do that",
    "{} energy from you today",
)
_TAILS = ("", " lol", " tbh", " mate", "!", " again", " as usual", " haha", " you know", " btw")
_KIND_WORDS = ("star", "legend", "gem", "hero", "pro", "champ", "genius", "sweetheart")


def slang_rows(word="florb"):
    """Rows in which one made-up word, and nothing else, makes a message harmful."""
    chance = random.Random(1)
    harmful = [(frame.format(word) + tail, 1) for frame in _FRAMES for tail in _TAILS]
    harmless = [
        (frame.format(kind) + tail, 0)
        for frame in _FRAMES
        for tail in _TAILS
        for kind in chance.sample(_KIND_WORDS, 2)
    ]
    return harmful + harmless


def write_rows(path, rows, header=("message", "label")):
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([header, *rows])
    return path


def dumped(model, **options):
    stream = io.BytesIO()
    joblib.dump(model, stream, **options)
    return stream.getvalue()


def with_word(contents, word):
    entries = read_entries(contents.read(FLAG_WORDS), FLAG_WORDS)
    return contents.changed({FLAG_WORDS: write_entries([*entries, Entry(word)])})


def http_event(path, body=None, method=None, headers=None, **context):
    text = body if isinstance(body, str | None) else json.dumps(body)
    method = method or ("GET" if body is None else "POST")
    return {
        "version": "2.0",
        "rawPath": path,
        "headers": headers or {},
        "body": text,
        "isBase64Encoded": False,
        "requestContext": {"stage": "$default", "http": {"method": method}, **context},
    }


class Clock:
    now = 1000.0

    def __call__(self):
        return self.now


def make_app(location, keys=None, interval=60, reviews=None):
    live_keys = keys and LiveKeys(keys, interval)
    return App(Resources(location, interval, reviews), live_keys, PUBLIC_ROUTES + CONSOLE_ROUTES)


def settled(live, on_failure=pytest.fail):
    """The live bundle, once any reload that is due has finished and been reported."""
    live.get(on_failure)
    if live._reloader._thread.is_alive():
        live._reloader._thread.join()
    return live.get(on_failure).live
