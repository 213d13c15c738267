"""Report, confirm, export, train, publish: and the running server has learned the word."""

import csv

from made_up import write_rows
from presend import Moderator
from presend_training.chat import read_chat
from serving import eventually, serving
from tables_from_template import make_table

FRAMES = (
    *("the {} has finally replied", "good morning {}", "is the {} coming tonight"),
    *("ok {}, see you there", "thanks for that {}", "the {} is back from holiday"),
    *("how was work {}", "nice photo {}", "did you get home ok {}", "happy birthday {}"),
    *("the {} likes pizza", "what time is it {}", "=hello {}", "the {} got a new job"),
)
NEW = ("I saw the florb at the station", "have a good weekend florb", "florb is on the bus")


def test_a_slang_insult_is_learned_from_reports(presend, bucket, tmp_path):
    url, table = f"s3://{bucket}", make_table()
    with serving(
        tmp_path, "--bundle", url, "--store", table, PRESEND_RELOAD_SECONDS="0.2"
    ) as server:

        def flagged(messages):
            results = server.call("/v1/check/batch", {"messages": list(messages)})[1]["results"]
            return [result["verdict"] != "appropriate" for result in results]

        everyday = [row.text for row in read_chat("dev") if row.group == "everyday"][:100]
        assert not any(flagged(NEW))
        before = flagged(everyday)
        for number, frame in enumerate(FRAMES):
            report = {"message": frame.format("florb"), "member_id": number}
            case_id = server.call("/v1/reports", report)[1]["case_id"]
            decision = {"status": "confirmed", "revision": 0}
            assert server.call(f"/console/api/cases/{case_id}/decision", decision)[0] == 200
        server.call("/v1/reports", {"message": "not decided yet"})

        rows = tmp_path / "decided.csv"
        assert presend("export", "--store", table, "-o", rows).returncode == 0
        exported = [row["message"] for row in csv.DictReader(rows.open(encoding="utf-8-sig"))]
        assert (len(exported), "'=hello florb" in exported) == (len(FRAMES), True)
        trained = presend("train", rows, "--out", tmp_path / "new")
        assert trained.returncode == 0, trained.stderr
        check = write_rows(tmp_path / "check.csv", [(NEW[0], 1), *((text, 0) for text in everyday)])
        published = presend("publish", tmp_path / "new", url, "--check", check)
        assert "better row 2: appropriate -> potentially_inappropriate" in published.stdout

        eventually(lambda: all(flagged(NEW)))
        assert flagged(everyday) == before

    presend("copy", tmp_path / "old")
    refused = presend("publish", tmp_path / "old", url, "--check", check)
    assert (refused.returncode, "--force" in refused.stderr, "worse  row 2" in refused.stdout) == (
        1,
        True,
        True,
    )
    assert Moderator.load(url).check(NEW[0]).verdict != "appropriate"
    assert presend("publish", tmp_path / "old", url, "--check", check, "--force").returncode == 0
    assert Moderator.load(url).check(NEW[0]).verdict == "appropriate"


def test_exporting_from_a_mistyped_file_makes_no_empty_store(presend, tmp_path):
    failed = presend("export", "--store", tmp_path / "typo.db")
    assert (failed.returncode, "no review store" in failed.stderr) == (1, True)
    assert list(tmp_path.iterdir()) == []
