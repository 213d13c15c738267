import json

import pytest

LINES = [
    ("b", "i'm not interested, please stop writing to me"),
    *(("a", text) for text in ("why", "are you there", "i saw your car today")),
]
CONVERSATION = {"messages": [{"from": name, "text": text} for name, text in LINES]}
CONTEXT = [{"from": "recipient" if n == "b" else "sender", "text": t} for n, t in LINES[:-1]]


@pytest.fixture
def draft(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rule = 'name = "pestering"\nwhen = { messages_since_refusal = { from = 3 } }\naction = "block"'
    (tmp_path / "policy.toml").write_text(f"format = 2\n[[rules]]\n{rule}")
    return tmp_path


@pytest.mark.parametrize(
    ("name", "text", "place"),
    [
        ("c.jsonl", "\n" + json.dumps(CONVERSATION) + "\n", "line 2, message 4"),
        ("c.json", json.dumps([CONVERSATION], indent=1), "item 1, message 4"),
        ("c.jsonl", json.dumps({"message": LINES[-1][1], "context": CONTEXT}), "line 1"),
    ],
)
def test_a_draft_is_tried_on_conversations(presend, draft, name, text, place):
    (draft / name).write_text(text, encoding="utf-16")
    lines = presend("policy", "test", name).stdout.splitlines()
    assert lines[0].startswith("The draft changes 1 of ")
    assert lines[2:4] == [
        "warn (notice asked_to_stop) -> block: 1",
        f"  {place}: 'i saw your car today'  (pestering)",
    ]


def test_a_preset_is_tried_on_plain_messages(presend, draft):
    (draft / "m.csv").write_text("message\nhello\nmail jo@example.org \x1b[2J\n" + "a " * 11_000)
    done = presend("policy", "test", "m.csv", "--draft", "bio")
    assert done.stdout.startswith("The draft changes 1 of 2 messages.")
    assert "\x1b" not in done.stdout
    assert "Left out row 4" in done.stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [("{oops", "line 2 is not valid JSON"), ('{"messages": [3]}', "line 2: message 1 needs")],
)
def test_a_bad_conversation_is_named(presend, draft, line, cause):
    (draft / "c.jsonl").write_text(f"{json.dumps(CONVERSATION)}\n{line}")
    done = presend("policy", "test", "c.jsonl")
    assert (done.returncode, cause in done.stderr) == (1, True)


def test_check_takes_earlier_messages_from_a_file_and_from_options(presend, tmp_path):
    (tmp_path / "context.json").write_text(json.dumps(CONTEXT[:2]))
    earlier = "--context", tmp_path / "context.json", "--sender-said", "are you there"
    done = presend("check", "i saw your car today", *earlier)
    assert done.stdout.endswith("action: warn)\n")
    assert "Rules: pestering" in done.stderr


def test_check_and_scan_take_a_policy(presend, tmp_path):
    (tmp_path / "names.csv").write_text("message\nxXslutXx\n")
    scanned = presend("scan", tmp_path / "names.csv", "--policy", "name")
    assert json.loads(scanned.stdout)["action"] == "block"
    done = presend("check", "hi", "--policy", "nmae")
    assert (done.returncode, "must be one of default" in done.stderr) == (1, True)


def test_a_bad_message_in_the_first_conversation_is_named(presend, draft):
    messages = [{"from": "m1", "text": "hi"}, {"from": "m2", "text": None}]
    (draft / "c.jsonl").write_text(json.dumps({"messages": messages}))
    done = presend("policy", "test", "c.jsonl")
    assert (done.returncode, "line 1: message 2 needs" in done.stderr) == (1, True)
