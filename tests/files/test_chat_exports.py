"""Telegram's and Meta's JSON exports."""

import json
from unicodedata import normalize

import pytest

from presend.errors import InputFileError
from presend.files.labelled import read_labelled
from presend.files.messages import read_messages

STYLED = ["you ", {"type": "bold", "text": "id"}, {"type": "italic", "text": "iot"}, ""]
TELEGRAM = [
    {"id": 5, "type": "service", "actor_id": "user1", "action": "pin_message", "text": ""},
    {"id": 6, "type": "message", "from": "Ann", "from_id": "user1", "text": STYLED},
    {"id": 7, "type": "message", "from": None, "photo": "photos/1.jpg", "text": "привет"},
    {"id": 8, "type": "message", "media_type": "sticker"},
]


def read(save, document, **options):
    return list(read_messages(save("export.json", json.dumps(document, **options))))


def garbled(text):
    return text.encode().decode("latin-1")


@pytest.mark.parametrize("indent", [None, 1])
def test_a_telegram_chat(save, indent):
    chat = {"name": "Hiking", "type": "private_group", "id": 9, "messages": TELEGRAM}
    rows = read(save, chat, indent=indent)
    assert [row.text for row in rows] == ["", "you idiot", "привет", ""]
    assert rows[1].ids == {"id": 6, "actor_id": None, "from": "Ann", "from_id": "user1"}


def test_a_whole_telegram_account(save):
    account = {
        "profile_pictures": [{"photo": "me.jpg"}],
        "contacts": {"list": [{"first_name": "Ann"}]},
        "chats": {"list": [{"id": 1, "messages": TELEGRAM[1:2]}, {"id": 2, "messages": []}]},
        "left_chats": {"list": [{"id": -3, "messages": TELEGRAM[2:3]}]},
    }
    assert [(row.row, row.ids["chat_id"], row.text) for row in read(save, account)] == [
        (1, 1, "you idiot"),
        (2, -3, "привет"),
    ]


def test_a_labelled_telegram_chat(save):
    chat = {"messages": [{**TELEGRAM[1], "label": 1}, TELEGRAM[0]]}
    [example] = read_labelled(save("result.json", json.dumps(chat))).examples
    assert (example.text, example.harmful) == ("you idiot", True)


@pytest.mark.parametrize("text", [["two", "words"], ["a", {"type": "bold"}]])
def test_other_arrays_are_not_joined(save, text):
    with pytest.raises(InputFileError, match="item 1: 'text' holds an array"):
        read(save, {"messages": [{"text": text}]})


def test_a_messenger_conversation(save):
    sent = {"sender_name": garbled("Zoë"), "timestamp_ms": 1700000000000}
    photos = [{**sent, "photos": [{"uri": "1.jpg"}]}] * 250
    texts = [{**sent, "content": text} for text in (garbled("voilà 😀 ты"), "café", "é 😀")]
    thread = {"participants": [{"name": "Ann"}], "messages": photos + texts, "magic_words": []}
    rows = read(save, thread)
    assert [row.text for row in rows] == [""] * 250 + ["voilà 😀 ты", "café", "é 😀"]
    assert rows[0].ids == {"sender_name": "Zoë", "timestamp_ms": 1700000000000}
    assert [row.text for row in read(save, {**thread, "messages": photos[:1]})] == [""]


@pytest.mark.parametrize(
    "document",
    [
        {"participants": ["Ann"], "messages": [{"senderName": "Ann", "text": "é"}, {"media": []}]},
        [{"participants": ["ann"], "conversation": [{"text": "é"}, {"heart": "x"}]}],
    ],
    ids=["end-to-end encrypted", "older Instagram"],
)
def test_metas_other_layouts(save, document):
    assert [row.text for row in read(save, document)] == ["é", ""]


@pytest.mark.parametrize(
    ("record", "text"),
    [
        (TELEGRAM[1], "you idiot"),
        ({"sender_name": "Ann", "timestamp_ms": 1, "content": garbled("é")}, "é"),
        ({"sender_name": "A", "timestamp_ms": 1, "content": normalize("NFD", garbled("é"))}, "é"),
        ({"content": garbled("é")}, garbled("é")),
    ],
    ids=["Telegram", "Messenger", "decomposed", "neither"],
)
def test_messages_taken_out_of_their_export(save, record, text):
    assert [row.text for row in read(save, [record])] == [text]
