"""The entry point, in a process of its own: its environment, its logs and its imports."""

import json
import os
import subprocess
import sys

import pytest

from made_up import http_event

SECRET = "zebra confession"
RUNNER = """
import json, sys
from presend.lambdas.http import handler
{setup}
answers = [handler(event, None) for event in json.load(sys.stdin)]
print(json.dumps([answers, sorted(sys.modules)]), file=sys.stderr)
"""


def invoke(events, setup="", **environment):
    return subprocess.run(
        [sys.executable, "-c", RUNNER.format(setup=setup)],
        input=json.dumps(events),
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )


def statuses(run):
    return [answer["statusCode"] for answer in json.loads(run.stderr.splitlines()[-1])[0]]


def test_logs_and_metrics_are_structured_and_hold_no_text():
    events = [
        http_event("/classify", {"message": SECRET}),
        http_event("/v1/check", {"message": SECRET + " ncmo", "member_id": SECRET}),
        http_event("/v1/check", {"message": [SECRET]}),
        http_event("/" + SECRET, SECRET, headers={"x-api-key": SECRET}),
    ]
    run = invoke(events, POWERTOOLS_LOG_LEVEL="DEBUG")
    assert statuses(run) == [200, 200, 400, 404]
    lines = [json.loads(line) for line in run.stdout.splitlines()]
    assert [line["status"] for line in lines if line.get("message") == "request"] == statuses(run)
    metrics = [line for line in lines if "_aws" in line]
    assert (metrics[1]["Inappropriate"], metrics[2]["ClientErrors"]) == ([1], [1])
    assert "zebra" not in run.stdout
    assert "ncmo" not in run.stdout
    assert not {"sklearn", "nltk", "torch"} & set(json.loads(run.stderr.splitlines()[-1])[1])


def test_a_crash_is_a_500_whose_text_reaches_neither_log_nor_caller():
    setup = "import presend; presend.Moderator.classify = lambda self, text: int(text)"
    run = invoke([http_event("/classify", {"message": SECRET})], setup)
    assert statuses(run) == [500]
    assert "ValueError" in run.stdout
    assert "zebra" not in run.stdout + run.stderr


@pytest.mark.parametrize(
    ("bundle", "status"), [("s3://Bucket", 200), ("s3://a-real-name-with-no-bucket", 503)]
)
def test_under_sam_local_only_a_real_name_counts(moto_endpoint, bundle, status):
    environment = {"PRESEND_BUNDLE": bundle, "PRESEND_KEYS": "s3://Bucket/keys.json"}
    run = invoke([http_event("/classify", {"message": "hi"})], AWS_SAM_LOCAL="true", **environment)
    assert statuses(run) == [status]


def test_a_deployed_function_never_runs_without_keys():
    events = [http_event("/classify", {"message": "hi"})]
    run = invoke(events, AWS_LAMBDA_INITIALIZATION_TYPE="on-demand")
    assert (run.returncode, "PRESEND_KEYS is not set" in run.stderr) == (1, True)
