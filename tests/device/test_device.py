"""One file, so that no two processes build the client at once."""

import gzip
import json
import random
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from made_up import http_event, make_app, with_word
from presend.bundle.folder import Folder
from presend.bundle.loaded import Bundle
from presend.bundle.manifest import FLAG_WORDS, POLICY
from presend.device.checker import DeviceChecker
from presend.device.file import device_file
from presend.dictionary.entry import Entry
from presend.dictionary.preprocessor import PreparedMessage
from presend.files.word_file import write_entries
from serving import make_key, serving
from stack.toolchain import ROOT, unavailable

CASES = json.loads((ROOT / "clients/js/test/conformance.json").read_bytes())
TEAM_WORDS = [
    Entry("glorp", also=("*zorb*", "flim flam")),
    Entry("snarf", rule="disguised"),
    Entry("blarg", rule="exact", english_only=True),
    Entry("mildly", severity="mild"),
    *map(Entry, ("сука", "🍆💦", "笨蛋", "Grüße")),
    *(
        Entry(each, rule="allow")
        for each in ("glorp fish", "*zorbing", "old flim flam", "no blarg*", "glorpy")
    ),
]
GAPS = (
    *" " * 12,
    "",
    *"-_.,*'/!?\n@$\t\u200b\u00a0\u0301😀’…",
    "  ",
    ". ",
    "<b>",
    "&c",
    "&#32;",
    " " * 170,
)
FILLERS = [
    "you",
    "the",
    "a",
    "I",
    "a",
    "s",
    "i",
    "t",
    "is",
    "jag",
    "är",
    "inte",
    "und",
    "der",
    "que",
    "5",
    "69",
    "www.",
    ".com/",
    "http://x.io/",
    "(",
    '"',
    "ж",
    "é",
]


def made_up_messages(bundle, file, count, seed=1):
    """Keys of the file and allowed phrases, glued to anything by anything, and then disguised."""
    chance, fields = random.Random(seed), json.loads(file.partition("\n")[2])
    spellings = [
        (e.rule, s.replace("*", "you")) for e in bundle.dictionary.entries for s in e.spellings
    ]
    pools = [
        list(fields["phrases"]),
        list(fields["masked"]),
        *([s for rule, s in spellings if (rule == "allow") == wanted] for wanted in (True, False)),
        FILLERS,
    ]
    changes = [
        ("i", "1"),
        ("a", "\u0430"),
        ("o", "ö"),
        ("e", "eeeee"),
        ("s", "S"),
        ("t", "𝐭"),
        *[("", "")] * 9,
    ]
    for _ in range(count):
        words = " ".join(
            chance.choice(chance.choice(pools)) for _ in range(chance.randint(1, 4))
        ).split()
        parts = (word.replace(*chance.choice(changes), 1) + chance.choice(GAPS) for word in words)
        yield "".join(parts)


@pytest.fixture(scope="module", params=["starter", "team"])
def bundle(request, starter, starter_bundle):
    if request.param == "starter":
        return starter_bundle
    return Bundle(starter.changed({FLAG_WORDS: write_entries(TEAM_WORDS)}), starter_bundle)


def test_python_passes_the_conformance_cases(starter_file):
    checker = DeviceChecker(starter_file.read_text())
    for case in CASES:
        found = checker.check(case["message"])
        assert [[m["term"], m["start"], m["end"]] for m in found["matches"]] == case["matches"], (
            case
        )
        assert found["verdict"] == case.get("verdict", found["verdict"]), case


def test_the_device_never_matches_where_the_server_does_not(bundle):
    checker, hits = DeviceChecker(file := device_file(bundle)), 0
    for message in made_up_messages(bundle, file, 6_000):
        if matches := checker.check(message)["matches"]:
            theirs = PreparedMessage(message, bundle.dictionary).matches(bundle.policy.severities)
            for match in matches:
                end = len(message.encode("utf-16-le")[: 2 * match["end"]].decode("utf-16-le"))
                assert any(each.start < end <= each.end for each in theirs), (message, match)
            hits += 1
    assert hits > 1_500


def test_typescript_gives_pythons_answers(bundle, node, tmp_path):
    (tmp_path / "file").write_bytes((file := device_file(bundle)).encode())
    checker, messages = (
        DeviceChecker(file),
        [*made_up_messages(bundle, file, 2_000), "half \ud83d shit"],
    )
    answers = json.loads(node("node", "scripts/answer.js", tmp_path / "file", given=messages))[
        "ours"
    ]
    for message, (answer, _) in zip(messages, answers, strict=True):
        ours = checker.check(message)
        assert answer == ours | {"score": pytest.approx(ours["score"], abs=1e-9)}, message


def test_the_file_follows_the_policy(starter, starter_bundle, presend, tmp_path):
    words = write_entries(TEAM_WORDS)
    Folder(tmp_path / "b").write(
        starter.changed({FLAG_WORDS: words, POLICY: b"[models]\nthreshold = 1.0"})
    )
    found = []
    for policy in (), ("--policy", "strict"):
        assert (
            presend("device-model", tmp_path / "f", "--bundle", tmp_path / "b", *policy).returncode
            == 0
        )
        checker = DeviceChecker((tmp_path / "f").read_text())
        found.append(
            [
                checker.check(text)["verdict"]
                for text in ("mildly", "you are a stupid worthless idiot")
            ]
        )
    assert found == [["appropriate"] * 2, ["inappropriate", "potentially_inappropriate"]]
    assert "display names" in presend("device-model", tmp_path / "f", "--policy", "name").stderr


def test_the_routes_give_an_etag_that_changes_with_a_word(starter, tmp_path):
    small = starter.changed({FLAG_WORDS: write_entries(TEAM_WORDS)})
    (folder := Folder(tmp_path / "bundle")).write(small)
    app, member = make_app(folder), {"authorizer": {"jwt": {"claims": {"sub": "m1"}}}}

    def fetch(tag=""):
        return app.handle(
            http_event("/app/v1/device-model", headers={"If-None-Match": tag}, **member)
        )[0]

    tag = fetch()["headers"]["ETag"]
    for held in tag, f'"other", W/{tag}':
        assert (fetch(held)["statusCode"], fetch(held)["body"]) == (304, "")
    assert app.handle(http_event("/app/v1/device-model"))[0]["statusCode"] == 401
    folder.write(with_word(small, "wibblet"))
    app.resources.bundles.load()
    assert DeviceChecker(fetch(tag)["body"]).check("you wibblets")["verdict"] == "inappropriate"


def test_the_clients_own_tests_pass(node):
    assert "pass 0" not in node("npm", "test")


USE = """
import { Presend, type CheckResult } from "presend";
declare const process: { argv: string[] };
const [url, key, moderator] = process.argv.slice(2);
const client = new Presend({ url, key, timeoutMs: 30000 });
const results: CheckResult[] = [];
results.push(await client.check("shit", { member_id: "m", stage: "sent", message_id: "a" }));
const sizes = [(await client.refreshDevice()) !== null, (await client.refreshDevice()) !== null];
const outcome = (await client.appeal({ member_id: "m", message_id: "a" })).outcome;
const body = JSON.stringify({ change: "add", term: "wibblet" });
const headers = { "x-api-key": `${moderator}` };
await fetch(`${url}/console/api/words`, { method: "POST", body, headers });
await client.refreshDevice();
results.push(await new Presend({ device: client.device }).check("a wibblet"));
results.push(await new Presend({ url, key: "wrong" }).check("hello"));
// @ts-expect-error Only the server gives an action.
results[0].action;
console.log(JSON.stringify([results.map((each) => [each.source, each.verdict]), sizes, outcome]));
"""


def test_the_packed_package_works_outside_the_checkout_against_the_real_server(
    node, starter, starter_file, tmp_path
):
    (packed,) = json.loads(
        node("npm", "pack", "--json", "--ignore-scripts", "--pack-destination", tmp_path)
    )
    sizes = {each["path"]: each["size"] for each in packed["files"]}
    assert max(packed["size"], sizes["dist/index.js"]) <= 25_000
    assert len(gzip.compress(starter_file.read_bytes())) <= 2_000_000
    (tmp_path / "package.json").write_text('{"type": "module"}')
    node("npm", "install", "--offline", "--no-audit", packed["filename"], cwd=tmp_path)
    assert [each.name for each in (tmp_path / "node_modules").glob("[!.]*")] == ["presend"]
    node(
        "node",
        "--input-type=commonjs",
        "-e",
        "new (require('presend').Presend)({url: 'a'})",
        cwd=tmp_path,
    )
    (tmp_path / "use.ts").write_text(USE)
    compiler = ROOT / "clients/js/node_modules/.bin/tsc"
    node(compiler, "--strict", "--module", "nodenext", "--target", "es2022", "use.ts", cwd=tmp_path)
    Folder(tmp_path / "bundle").write(starter)
    keys = [make_key(tmp_path / "keys.json", role, role) for role in ("backend", "moderator")]
    places = (
        "--keys",
        tmp_path / "keys.json",
        "--store",
        tmp_path / "r.db",
        "--bundle",
        tmp_path / "bundle",
    )
    with serving(tmp_path, *places) as server:
        node("npm", "run", "generate", "--", server.url, "--check")
        assert json.loads(node("node", "use.js", server.url, *keys, cwd=tmp_path)) == [
            [["server", "inappropriate"], ["device", "inappropriate"], [None, "unchecked"]],
            [True, False],
            "pending",
        ]


def test_the_chat_page_shows_the_whole_flow(tmp_path):
    chromium = shutil.which("chromium") or unavailable("needs Chromium: apt-get install chromium")
    expect.set_options(timeout=30_000)
    with serving(tmp_path, command="demo") as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])
        page, errors, bodies = browser.new_page(viewport={"width": 390, "height": 780}), [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: bodies.append(request.post_data))
        page.goto(server.url + "/chat")
        page.wait_for_selector("body[data-device]", timeout=60_000)
        rows = page.get_by_role("listitem")

        def send(text, answer=None):
            count = rows.count()
            page.get_by_role("textbox").fill(text)
            page.get_by_role("button", name="Send", exact=True).click()
            if answer:
                page.get_by_role("button", name=answer).click()
            expect(page.get_by_role("button", name="Send", exact=True)).to_be_enabled()
            expect(rows).to_have_count(count + (answer != "Edit it"))
            return rows.last

        page.get_by_role("textbox").fill("Coffee on Saturday?")
        expect(page.get_by_role("status")).to_have_text("Appropriate, says the server.")
        send("You are a pathetic idiot", "Edit it")
        row = send("Can you send me $300 for my rent?", "Send anyway")
        expect(row).to_contain_text("To Sam: Never send money")
        row.get_by_role("button", name="Report").click()
        expect(row).to_contain_text("Reported.")
        row = send("Shut up, bitch <img src=x>")
        expect(row).to_contain_text("Blocked.")
        row.get_by_role("button", name="Appeal").click()
        expect(row).to_contain_text("A moderator will decide")
        assert len(server.call("/v1/appeals?member_id=Alex")[1]["appeals"]) == 1

        page.get_by_label("Check on").select_option("device")
        expect(send("a private zebra")).to_contain_text("Appropriate, says the device.")
        assert not any("zebra" in body for body in bodies if body)
        page.get_by_label("Check on").select_option("server")
        server.process.terminate()
        server.process.wait()
        expect(send("this is sh1t")).to_contain_text(
            "Blocked. Inappropriate, says the device: the server could not"
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert (errors, page.locator("img").count()) == ([], 0)
