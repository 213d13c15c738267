import json
import shutil
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import pyarrow.parquet as pq
import pytest

from made_up import http_event, make_app, write_rows
from needs import needs_spark
from presend.bundle.folder import Folder, starter_folder
from presend.review.export import decided_rows
from presend.review.service import open_reviews
from presend_cli.main import main
from serving import eventually
from spark_cluster import descendants, kill, standalone_cluster

pytestmark = needs_spark

HARASSERS = ["<b>h0</b>", "h1", "h2", "h3"]
SCRIPT = (
    "Hello {}, I am a surgeon on a peace mission and I need you to pay the "
    "customs fee for my parcel"
)
RINGS = {
    ("a0", "a1", "a2"): ("text me on +44 7700 900123", "my number is 07700 900 123"),
    ("b0", "b1"): ("my pics are at http://secret-pics-login.xyz/{}",),
    ("c0", "c1", "c2"): (SCRIPT,),
}
SCAMMERS = [member for ring in RINGS for member in ring]
GREETING = "Hey there, how is your day going? I liked your profile"


def traffic():
    for n in range(60):
        yield GREETING, "busy", f"p{n}"
        yield "pretty good thanks, just got home", f"p{n}", "busy"
        yield "look at https://www.youtube.com/watch?v=abc123", "busy", f"p{n}"
        yield GREETING, f"p{n}", f"q{n}"
        yield "have you read https://local-news.example/fair", f"q{n}", f"p{n}"
    for member in HARASSERS:
        yield "hi, how are you?", "victim", member
        yield "you are a worthless ugly cow", member, "victim"
        yield "fuck you, asshole", "victim", member
        yield "leave me alone", "victim", member
        for line in "I will find you and hurt you", "send nudes now", "I am going to kill you":
            yield line, member, "victim"
        yield "you disgusting piece of shit", "victim", member
    for ring, forms in RINGS.items():
        for number, member in enumerate(ring):
            for n, name in enumerate(("Ann", "Bo", "Cy", "Di", "Ed", "Flo")):
                other = f"t-{member}-{n}"
                yield GREETING, member, other
                yield forms[number % len(forms)].format(name), member, other
                yield f"can you send me ${number + n + 1}00 for rent please", member, other
    yield "watch out, a scammer gave me the number 07700 900123", "t-a0-0", "p1"
    yield "nobody sent this", "", "p1"
    yield "a" * 30_000, "p1", "p2"


def members_in(out):
    return pq.read_table(out / "members").to_pylist()


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = tmp_path_factory.mktemp("risk") / "chat.csv"
    return write_rows(path, traffic(), ("message", "member_id", "recipient_id"))


@pytest.fixture(scope="module")
def local(source):
    out, store = source.parent / "out", source.parent / "reviews.db"
    assert main(["risk", str(source), "--out", str(out), "--store", str(store)]) == 0
    return out


def test_the_planted_members_rank_first_and_the_victim_and_the_busy_have_no_reason(local):
    members = members_in(local)
    assert list(members[0]) == ["member_id", "risk", "reasons", "ring_id"]
    assert {each["member_id"] for each in members[:12]} == {*HARASSERS, *SCAMMERS}
    by_id = {each["member_id"]: each for each in members}
    assert by_id["victim"]["reasons"] == by_id["busy"]["reasons"] == []
    assert by_id["victim"]["risk"] == by_id["busy"]["risk"] == members[-1]["risk"]
    assert "Kept writing to 1 person who had refused." in by_id["h1"]["reasons"]
    assert "Is linked to 2 other accounts (shared: phone)." in by_id["a0"]["reasons"]


def test_each_ring_is_whole_and_a_greeting_a_popular_link_or_a_warning_joins_nobody(local):
    rings = defaultdict(set)
    for each in members_in(local):
        rings[each["ring_id"]].add(each["member_id"])
    del rings[None]
    assert sorted(map(sorted, rings.values())) == sorted(map(list, RINGS))


def test_the_report_draws_each_ring_and_keeps_text_as_text(local):
    page = (local / "report.html").read_text()
    assert (page.count("<svg"), page.count("<circle")) == (len(RINGS), len(SCAMMERS))
    assert ("&lt;b&gt;h0" in page, "<b>h0" in page, "worthless" in page) == (True, False, False)
    causes = sorted(pq.read_table(local / "set_aside")["cause"].to_pylist())
    assert causes == ["the message is over the size limit.", "the row has no member."]
    assert all(f"1: {cause}" in page for cause in causes)
    assert not (local / "scratch").exists()


def test_fitting_reuses_the_checks_and_no_member_gets_a_second_case(
    local, source, presend, tmp_path
):
    store, out = str(source.parent / "reviews.db"), shutil.copytree(local, tmp_path / "out")
    reviews = open_reviews(store)
    cases = {case.member_id: case for case in reviews.repository.page("open", "", 100)}
    assert set(cases) == {*HARASSERS, *SCAMMERS}
    assert all(reviews.ledger.standing(member).restriction is None for member in cases)
    app, path = (
        make_app(Folder(starter_folder()), reviews=reviews),
        f"/console/api/cases/{cases['h1'].id}",
    )
    shown = json.loads(app.handle(http_event(path))[0]["body"])
    assert "I am going to kill you" in shown["evidence"]
    assert shown["referral"]["reasons"]
    decided, _ = app.handle(http_event(f"{path}/decision", {"status": "dismissed", "revision": 0}))
    assert (decided["statusCode"], list(decided_rows(reviews.repository))) == (200, [])

    # This team bans scammers and two others, but no harasser.
    banned = tmp_path / "banned.txt"
    banned.write_text("\n".join([*SCAMMERS, "q1", "q2", "unknown"]))
    done = presend("risk", source, "--out", out, "--reuse", "--banned", banned, "--store", store)
    assert "Cases opened: 0." in done.stdout, done.stderr
    assert "fitted to 10 of the 11" in done.stderr
    assert "Checking" not in done.stderr
    assert {each["member_id"] for each in members_in(out)[:8]} == set(SCAMMERS)
    assert json.loads((out / "weights.json").read_text())["weights"]["abuse"] < 1.6
    assert len(reviews.repository.page("open", "", 100)) == 11


def test_a_cluster_that_loses_a_worker_gives_the_same_result(local, source, presend, tmp_path):
    out = tmp_path / "out"
    with standalone_cluster(tmp_path) as (url, workers, log), ThreadPoolExecutor() as pool:

        def kill_while_checking():
            # An executor has a Python worker only once it is checking messages.
            eventually(
                lambda: (out / "messages").exists() and len(descendants(workers[0].pid)) > 2, 300
            )
            kill(workers[0])
            return (out / "messages/_SUCCESS").exists()

        had_finished = pool.submit(kill_while_checking)
        done = presend("risk", source, "--out", out, "--master", url)
        assert done.returncode == 0, done.stderr
        assert had_finished.result() is False
        assert "Removing worker" in log.read_text()
    assert members_in(out) == members_in(local)
    assert (out / "report.html").read_text() == (local / "report.html").read_text()


def test_what_would_fail_or_destroy_files_is_refused_before_spark_starts(
    source, presend, tmp_path, monkeypatch
):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    (notes := tmp_path / "notes.json").write_text('{"format": 2}')
    (few := tmp_path / "few.txt").write_text("a\nb\n")
    new = "--out", tmp_path / "new"
    for arguments, cause in [
        ((tmp_path / "none.csv", *new), "no such file"),
        ((source, "--out", tmp_path), "holds other files"),
        ((source, "--out", source.parent), "is inside"),
        ((source, *new, "--weights", notes), "has format 2"),
        ((source, *new, "--banned", few), "names 2 members"),
        ((source, *new, "--relation", "likes:user:cake"), "each end"),
        ((source, *new, "--reuse"), "leave out --reuse"),
        ((source, *new), "openjdk-17"),
    ]:
        done = presend("risk", *arguments)
        assert (done.returncode, cause in done.stderr) == (1, True), done.stderr
    assert notes.exists()
