"""Reads what the release stored. The same functions recorded that release's own answers."""

import json
import shutil

from compatibility.calling import (
    DELIVER_EVENTS,
    console,
    drain,
    invoke,
    make_topic,
    request,
    restore_bucket,
    sent,
)
from compatibility.messages import HARMLESS, NEW_WORD, SEVERE, STRONG
from compatibility.recording import ANY, BUNDLE, FIXTURES, WRITTEN_AT, masked, recorded
from presend import Moderator

PRESETS = "default", "strict", "relaxed"
REPORT = {
    "message": "see you outside your office",
    "member_id": "reported",
    "message_id": "r1",
    "reporter_id": "recipient",
    "reason": "They keep following me. Call me on 202 555 0143",
}
_MEMBERS = "restricted", "suspended", "warned", "cleared", "reported", "doubted", "unsent", "nobody"


def checks(bundle, messages):
    moderator = Moderator.load(bundle)
    return {message: moderator.check(message).to_dict() for message in messages}


def checks_without_an_encoder(messages):
    found = checks(FIXTURES / "cleaner-bundle", messages)
    keys = "score", "matches", "language"
    return {message: {key: answer[key] for key in keys} for message, answer in found.items()}


def actions(bundle, messages):
    return {
        message: [answer["verdict"], answer["action"]]
        for message, answer in checks(bundle, messages).items()
    }


def bundle_with_preset(preset, folder, presend):
    bundle = shutil.copytree(BUNDLE, folder / preset)
    done = presend("policy", "set", FIXTURES / "policies" / f"{preset}.toml", "--bundle", bundle)
    assert done.returncode == 0, done.stderr
    return bundle


def strikes(bundle, folder):
    """A member's status after each of a run of offences, and their strikes at the end."""
    messages = ["darn", STRONG, "darn", STRONG, *[SEVERE] * 4]
    steps = {number: sent(message, "m1", f"a{number}") for number, message in enumerate(messages)}
    steps["member"] = request("GET /v1/members/m1")
    run = invoke(steps, PRESEND_BUNDLE=bundle, PRESEND_STORE=folder / f"{bundle.name}.db")
    *checked, member = (answer["body"] for answer in run.answers.values())
    return {"statuses": [body["member"]["status"] for body in checked], "member": member}


def canary():
    """Which version answers each member, with the keys in the bucket too."""
    url = restore_bucket()
    items = [{"message": NEW_WORD, "member_id": f"m{number}"} for number in range(40)]
    steps = {
        "health": request("GET /health"),
        "batch": request("POST /v1/check/batch", {"messages": [*items, NEW_WORD]}),
    }
    answers = invoke(steps, PRESEND_BUNDLE=url, PRESEND_KEYS=f"{url}/keys.json").answers
    results = answers["batch"]["body"]["results"]
    return {
        "health": answers["health"]["body"],
        "members": [f"{result['bundle']}, {len(result['matches'])} matches" for result in results],
    }


def history(presend):
    """The versions, and what serves after each step back and after a promotion."""

    def serving_after(command, url):
        done = presend(command, url)
        assert done.returncode == 0, done.stderr
        moderator = Moderator.load(url)
        terms = [match.term for match in moderator.check("darn, a glorp and a blarg").matches]
        return {"version": moderator.version, "terms": terms}

    url = restore_bucket()
    listed = json.loads(presend("versions", url, "--json").stdout)
    return {
        "versions": {row["version"]: masked(row, "uploaded") for row in listed},
        "rollbacks": [serving_after("rollback", url) for _ in range(3)],
        "promotion": serving_after("promote", restore_bucket()),
    }


def review_loop(store):
    """Reads the store through the public routes, and then carries on from it."""
    cases, (topic, queue) = recorded("case_ids"), make_topic()
    steps = {f"member {name}": request(f"GET /v1/members/{name}") for name in _MEMBERS}
    steps |= {f"appeals {name}": request(f"GET /v1/appeals?member_id={name}") for name in _MEMBERS}
    steps |= {
        "unsent events": DELIVER_EVENTS,
        "no event twice": DELIVER_EVENTS,
        "one appeal": request(f"GET /v1/appeals/{cases['w1']}?member_id=warned"),
        "own appeals": request("GET /app/v1/appeals", member="cleared"),
        "own appeal": request(f"GET /app/v1/appeals/{cases['c1']}", member="cleared"),
        "draft while restricted": request(
            "POST /v1/check", {"message": HARMLESS, "member_id": "restricted"}
        ),
        "retried check": sent(SEVERE, "warned", "w1"),
        "retried report": request("POST /v1/reports", REPORT),
        "report without an id": request(
            "POST /v1/reports", {"message": SEVERE, "member_id": "restricted"}
        ),
        "retried appeal": request("POST /v1/appeals", {"member_id": "restricted"}),
        "no strike twice": request("GET /v1/members/warned"),
        "new appeal": request("POST /app/v1/appeals", {"message_id": "u1"}, member="unsent"),
        "strike on top of the old": sent(STRONG, "warned", "w2"),
        "old and new strikes": request("GET /v1/members/warned"),
        "erasure": request("DELETE /v1/members/restricted"),
        "erased": request("GET /v1/members/restricted"),
        "erasure by query": request("DELETE /v1/members?member_id=cleared"),
        "erased appeals": request("GET /v1/appeals?member_id=cleared"),
    }
    answers = invoke(steps, PRESEND_STORE=store, PRESEND_TOPIC=topic).answers
    events = [
        {
            "type": notice["MessageAttributes"]["type"]["Value"],
            "body": json.loads(notice["Message"]),
        }
        for notice in drain(queue)
    ]
    # A later release may keep more records for a member, and only a stored event's id is known.
    for event in events:
        if event["body"]["member_id"] != "unsent":
            event["body"]["id"] = ANY
    answers = {name: answer.get("body") for name, answer in answers.items()}
    return masked(answers, "erased_records"), sorted(events, key=lambda event: event["body"]["at"])


def moderators_view(store):
    """What only the console shows.

    Its routes are not public. If they change, change this function to find the same facts.
    """
    cases, lanes = recorded("case_ids"), ("open", "appealed", "decided")
    steps = {lane: console(f"GET cases?lane={lane}") for lane in lanes}
    steps |= {name: console(f"GET cases/{case_id}") for name, case_id in cases.items()}
    steps |= {
        "counts": console("GET counts"),
        "words": console("GET words"),
        "uphold": console(
            f"POST cases/{cases['restriction appeal']}/decision",
            {"status": "dismissed", "revision": 1},
        ),
        "pardoned": request("GET /v1/members/restricted"),
    }
    run = invoke(steps, PRESEND_STORE=store)
    assert {answer["status"] for answer in run.answers.values()} == {200}, run.answers
    bodies = {name: answer["body"] for name, answer in run.answers.items()}
    facts = (
        *("kind", "status", "created_at", "member_id", "message_id", "message", "notes", "finding"),
        *("strike", "decisions", "reports", "appealed_at", "suggested_scores"),
    )
    return {
        "queues": {lane: [case["id"] for case in bodies[lane]["cases"]] for lane in lanes},
        "cases": {name: {fact: bodies[name][fact] for fact in facts} for name in cases},
        "daily counts": {d["day"]: d["counts"] for d in bodies["counts"]["days"] if d["counts"]},
        "word changes": bodies["words"]["changes"],
        "after an upheld appeal": bodies["pardoned"],
    }


def export(store, folder, presend):
    out = folder / "decided.jsonl"
    done = presend("export", "--store", store, "-o", out)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in out.read_text(encoding="utf-8").splitlines()]


def lines_exported(store, days_later, **settings):
    now = WRITTEN_AT + days_later * 86_400
    run = invoke({"export": {"command": ["export"]}}, now, PRESEND_STORE=store, **settings)
    assert run.answers["export"]["status"] == 0
    return len(run.answers["export"]["lines"])
