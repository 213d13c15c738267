import json
import re

import pytest

from made_up import slang_rows, write_rows
from presend_training.metrics import Confusion, Rate, character_f1


def test_wilson_intervals():
    assert Rate(5, 10).interval == pytest.approx((0.2366, 0.7634), abs=1e-4)
    assert Rate(0, 20).interval == pytest.approx((0, 0.1611), abs=1e-4)
    assert (str(Rate(0, 0)), Rate(0, 0).interval) == ("n/a", (0, 1))


def test_each_rate_of_a_confusion_matrix():
    part = Confusion(caught=6, missed=2, false_alarms=4, passed=8)
    rates = part.recall, part.specificity, part.precision, part.negative_predictive_value
    assert [rate.value for rate in rates] == pytest.approx([0.75, 2 / 3, 0.6, 0.8])
    assert (part.f1, part.balanced_accuracy) == pytest.approx((2 / 3, 17 / 24))


def test_character_f1():
    assert character_f1([(0, 4)], [(2, 6)]) == 0.5
    assert (character_f1([], []), character_f1([], [(0, 1)])) == (1, 0)


def test_the_report_stands_alone_and_shows_markup_as_text(presend, tmp_path):
    rows = [
        ("<script>alert(1)</script> {{7*7}} ncmo", 0, "<b>slice</b>", 0),
        ("i will find you and hurt you", 1, "threats", 1),
        ("lovely weather", 1, "threats", 0),
        ("see you at six", 0, "plans", 0),
    ]
    path = write_rows(tmp_path / "rows.csv", rows, ("message", "label", "group", "threat"))
    done = presend("evaluate", path, "--json", "--html", tmp_path / "report.html")
    figures = json.loads(done.stdout)
    assert figures["groups"]["threats"]["recall"] == 0.5
    assert figures["categories"]["threat"]["recall"] == 1

    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;alert(1)&lt;/script&gt; {{7*7}} ncmo" in page
    assert not re.search("<script|<b>|href=", page)
    assert re.findall(r'src="(\w+):', page) == ["data", "data"]
    assert page.index("Worst false alarms") < page.index("ncmo") < page.index("Worst misses")
    assert page.index("Worst misses") < page.index("lovely weather")


def test_a_file_of_one_label_still_gets_a_report(presend, tmp_path):
    path = write_rows(tmp_path / "rows.csv", [("hello", 0), ("good night", 0)])
    done = presend("evaluate", path, "--json", "--html", tmp_path / "report.html")
    assert (json.loads(done.stdout)["recall"], done.returncode) == (None, 0)
    assert "need both" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_compare_fits_each_rival_on_one_split(presend, tmp_path):
    done = presend("compare", write_rows(tmp_path / "rows.csv", slang_rows()), "--json")
    standings = {row["model"]: row for row in json.loads(done.stdout)}
    assert list(standings) == [
        *("keyword vector", "naive Bayes", "logistic regression", "ensemble of the three"),
        *("random forest", "small neural network", "full bundle"),
    ]
    untaught = standings.pop("full bundle")
    for row in standings.values():
        assert row["sensitivity"] + row["specificity"] > 1.8
        assert row["positive_predictive_value"] + row["negative_predictive_value"] > 1.8
    assert untaught["sensitivity"] + untaught["specificity"] < 1.8
