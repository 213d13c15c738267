import io
import json

import pytest

from presend.runtime.telemetry import Outcome, emit_metrics, log_outcome, logger


@pytest.fixture
def outcome():
    made = Outcome("r1", "/classify", 200, "v1", milliseconds=1.25)
    made.counts_by_bundle["v1"]["Appropriate"] = 1
    made.counts.update(StoreFailures=1, ReloadFailures=0)
    return made


@pytest.fixture
def log(monkeypatch):
    monkeypatch.setattr(logger().registered_handler, "stream", stream := io.StringIO())
    return stream


def test_a_request_is_one_log_line_with_its_counts(outcome, log):
    log_outcome(outcome)
    line = json.loads(log.getvalue())
    assert line.pop("timestamp")
    assert line == {
        "level": "INFO",
        "message": "request",
        "service": "presend",
        "request_id": "r1",
        "route": "/classify",
        "status": 200,
        "bundle": "v1",
        "milliseconds": 1.25,
        "StoreFailures": 1,
        "Appropriate": 1,
    }


def test_a_higher_log_level_silences_requests_but_not_metrics(outcome, log, capsys):
    level = logger().log_level
    logger().setLevel("WARNING")
    try:
        log_outcome(outcome)
        emit_metrics(outcome)
    finally:
        logger().setLevel(level)
    assert log.getvalue() == ""
    assert ["_aws" in json.loads(line) for line in capsys.readouterr().out.splitlines()] == [True]


def test_each_metric_line_has_its_own_values_and_both_sets_of_dimensions(outcome, capsys):
    for milliseconds in (1.25, 7.5):
        outcome.milliseconds = milliseconds
        emit_metrics(outcome)
        line = json.loads(capsys.readouterr().out)
        (layout,) = line.pop("_aws")["CloudWatchMetrics"]
        assert layout["Namespace"] == "presend"
        assert layout["Dimensions"] == [["service"], ["service", "bundle"]]
        assert [metric["Unit"] for metric in layout["Metrics"]] == [
            "Milliseconds",
            "Count",
            "Count",
        ]
        values = {"Latency": [milliseconds], "StoreFailures": [1], "Appropriate": [1]}
        assert line == {"service": "presend", "bundle": "v1", **values}
