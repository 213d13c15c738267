"""Describes the public surface as JSON. The same functions recorded the release's own."""

import argparse
import csv
import dataclasses
import inspect
import json
import re
from contextlib import suppress
from pathlib import Path
from unittest import mock

import yaml

import presend as package
from compatibility.calling import (
    HTTP,
    QUEUE,
    console,
    drain,
    invoke,
    make_queue,
    missing_topic,
    request,
    restore_bucket,
    sent,
)
from compatibility.messages import HARMLESS, NEW_WORD, SEVERE, STRONG, THREAT
from compatibility.recording import ANY, BUNDLE, SECRETS, masked

_ANALYZE, _SUGGEST = "POST /v1alpha1/comments:analyze", "POST /v1alpha1/comments:suggestscore"
_ATTRIBUTES = (
    *("TOXICITY", "SEVERE_TOXICITY", "IDENTITY_ATTACK", "INSULT", "THREAT", "PROFANITY"),
    *("OBSCENE", "SEXUALLY_EXPLICIT", "SPAM", "THREAT_EXPERIMENTAL"),
)
# Replacing one of these in a stack update would strand its data, or change its address.
_LASTING = "AWS::S3::", "AWS::DynamoDB::", "AWS::SNS::Topic", "AWS::SQS::", "AWS::ApiGatewayV2::Api"


def routes():
    """Each route's parameters, request fields and answer keys, from `/openapi.json`."""
    document = invoke({"it": request("GET /openapi.json", key=None)}).answers["it"]["body"]

    def fields(holder):
        schema = holder.get("content", {}).get("application/json", {}).get("schema", {})
        found = {}
        _flatten(schema, document["components"]["schemas"], "body", True, found)
        return found

    described = {}
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            taken = fields(operation.get("requestBody", {}))
            for each in operation.get("parameters", ()):
                if each["in"] != "path":
                    name, is_required = f"{each['in']}.{each['name']}", each.get("required", False)
                    _flatten(each["schema"], {}, name, is_required, taken)
            route = f"{method.upper()} {re.sub(r'{.*?}', '{}', path)}"
            described[route] = {"request": taken, "answer": fields(operation["responses"]["200"])}
    return described


def _flatten(schema, components, place, is_required, found):
    field = found.setdefault(place, {"required": is_required, "types": [], "values": []})
    if "$ref" in schema:
        schema = components[schema["$ref"].rpartition("/")[2]]
    for choice in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *schema.get("allOf", ())):
        _flatten(choice, components, place, is_required, found)
    if "type" in schema:
        field["types"] = sorted({*field["types"], schema["type"]})
    field["values"] += schema.get("enum", [schema["const"]] if "const" in schema else [])
    for name, inner in schema.get("properties", {}).items():
        _flatten(inner, components, f"{place}.{name}", name in schema.get("required", ()), found)
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            _flatten(schema[key], components, f"{place}.*", False, found)


def _public_calls():
    comment = {"comment": {"text": THREAT}, "requestedAttributes": {"TOXICITY": {}}}
    harmless, secret = {"message": HARMLESS}, SECRETS["backend"]
    rest_event = {
        "httpMethod": "POST",
        "path": "/classify",
        "headers": {"X-Api-Key": secret},
        "body": json.dumps(harmless),
        "isBase64Encoded": False,
        "requestContext": {"requestId": "request-1", "stage": "prod"},
    }
    return {
        "health": request("GET /health", key=None),
        "console page": request("GET /console", key=None),
        "classify harmless": request("POST /classify", harmless | {"unknown": 1}),
        "classify doubted": request("POST /classify", {"message": THREAT, "member_id": 7}),
        "classify flagged": request("POST /classify", {"message": STRONG}),
        "classify by REST API": {"handler": HTTP, "event": rest_event},
        "check": request("POST /v1/check", {"message": STRONG}, headers={"x-api-key": secret}),
        "check sent": sent(THREAT, "m1", "a1"),
        "batch": request("POST /v1/check/batch", {"messages": [HARMLESS, {"message": SEVERE}]}),
        "batch with a bad item": request("POST /v1/check/batch", {"messages": [{}]}),
        "app classify": request("POST /app/classify", {"message": STRONG}, member="m1"),
        "app check": request("POST /app/v1/check", {"message": THREAT}, member="m1"),
        "antispam": request(
            "POST /antispam/scoreText",
            {"content": SEVERE, "memberId": 12, "userPublicIP": "192.0.2.1"},
        ),
        "moderations": request("POST /v1/moderations", {"input": [THREAT], "model": "any"}),
        "moderations of parts": request(
            "POST /v1/moderations", {"input": [{"type": "text", "text": HARMLESS}]}
        ),
        "analyze": request(
            f"{_ANALYZE}?key={secret}",
            comment
            | {"requestedAttributes": {name: {} for name in _ATTRIBUTES}, "languages": ["en"]}
            | {"spanAnnotations": True, "clientToken": "t1", "doNotStore": True},
            key=None,
        ),
        "analyze by header": request(_ANALYZE, comment, headers={"x-goog-api-key": secret}),
        "discovery": request("GET /$discovery/rest?version=v1alpha1", key=None),
        "invalid_json": request("POST /v1/check", b"{"),
        "invalid_encoding": request("POST /v1/check", b'{"message": "\xff"}'),
        "invalid_request": request("POST /v1/check", {"message": 1}),
        "invalid_event": {"handler": HTTP, "event": harmless},
        "no key": request("POST /v1/check", harmless, key=None),
        "wrong key": request("POST /v1/check", harmless, key="psk_wrong"),
        "no JWT": request("POST /app/v1/check", harmless),
        "wrong role": request("GET /v1/members/m1", key="moderator"),
        "not_found": request("GET /nowhere"),
        "method_not_allowed": request("GET /v1/check"),
        "recording_off": request("POST /v1/reports", harmless),
        "message_too_long": request("POST /v1/check", {"message": "é" * 10_241}),
        "batch_too_large": request("POST /v1/check/batch", {"messages": ["a " * 10_000] * 4}),
        "body_too_large": request("POST /v1/check", harmless | {"padding": "a" * 262_144}),
        "analyze nothing": request(_ANALYZE, comment | {"comment": {}}),
        "analyze too much": request(_ANALYZE, comment | {"comment": {"text": "é" * 10_241}}),
        "analyze for nothing": request(_ANALYZE, comment | {"requestedAttributes": {}}),
        "analyze for the unknown": request(_ANALYZE, comment | {"requestedAttributes": {"X": {}}}),
        "analyze Klingon": request(_ANALYZE, comment | {"languages": ["tlh"]}),
        "analyze with no key": request(_ANALYZE, comment, key=None),
        "analyze with a wrong key": request(_ANALYZE, comment, key="psk_wrong"),
        "moderations of nothing": request("POST /v1/moderations", {}),
    }


def calls(folder):
    """The answers, and the logs and metrics, of the functions in good health and in bad."""
    results, stack = make_queue(), {"POWERTOOLS_SERVICE_NAME": "stack"}
    bodies = json.dumps({"message": THREAT, "member_id": "m2"}), "not JSON"
    records = [{"messageId": f"q{n}", "body": body} for n, body in enumerate(bodies)]
    feedback = {"TOXICITY": {"summaryScore": {"value": 0.9}}}
    runs = [
        invoke(_public_calls(), PRESEND_URL="https://chat.example.com/moderation", **stack),
        invoke(
            {
                "recorded, with the topic gone": sent(SEVERE, "m1", "a1"),
                "report": request("POST /v1/reports", {"message": HARMLESS, "message_id": "a2"}),
                "suggestscore": request(
                    _SUGGEST,
                    {"comment": {"text": THREAT}, "attributeScores": feedback, "clientToken": "t2"},
                ),
                "no_such_case": request("POST /v1/appeals", {"member_id": "m1", "case_id": "x"}),
                "queue": {"handler": QUEUE, "event": {"Records": records}},
                "a moderator's request": console("GET session"),
            },
            PRESEND_STORE=folder / "new.db",
            PRESEND_TOPIC=missing_topic(),
            PRESEND_RESULTS_QUEUE=results,
        ),
        invoke(
            {
                "health in a shadow": request("GET /health"),
                "shadow": request("POST /classify", {"message": NEW_WORD}),
                "check with the table gone": sent(SEVERE, "m1", "a1"),
                "member with the table gone": request("GET /v1/members/m1"),
            },
            PRESEND_BUNDLE=restore_bucket("live-with-a-shadow.json"),
            PRESEND_STORE="dynamodb://no-such-table",
        ),
        invoke({"no bundle": request("GET /health")}, PRESEND_BUNDLE=folder / "nowhere"),
    ]
    answers = {name: answer for run in runs for name, answer in run.answers.items()}
    answers["queue results"] = drain(results)
    answers["a moderator's request"]["body"] = ANY
    answers["batch with a bad item"] = masked(answers["batch with a bad item"], "message")
    answers["discovery"] = masked(answers["discovery"], "description", "schemas", "revision")
    for name in ("moderations", "moderations of parts"):
        answers[name] = masked(answers[name], "id")
    answers["invalid_event"] = masked(answers["invalid_event"], "x-request-id")
    lines = {name: _telemetry(lines) for run in runs for name, lines in run.lines.items()}
    lines["invalid_event"] = masked(lines["invalid_event"], "request_id")
    return masked(answers, "store_error"), lines


def _telemetry(lines):
    found = {}
    for line in lines:
        for group in line.get("_aws", {}).get("CloudWatchMetrics", ()):
            for metric in group["Metrics"]:
                name, value = metric["Name"], line[metric["Name"]]
                total = ANY if name == "Latency" else sum(value if type(value) is list else [value])
                for dimensions in group["Dimensions"]:
                    by = " ".join(f"{key}={line[key]}" for key in sorted(dimensions))
                    key = f"{group['Namespace']}/{name} in {metric['Unit']} by {by}"
                    found[key] = total if total == ANY else float(total)
        if line.get("message") == "request":
            found["log"] = masked(line, "timestamp", "milliseconds")
    return found


def commands(presend, words=()):
    """Each command's arguments, from the parser that its `--help` would print."""
    printing = mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True)
    with printing as print_help, suppress(SystemExit):
        presend(*words, "--help")
    own = {"flags": {}, "positionals": []}
    found = {" ".join(("presend", *words)): own}
    for action in print_help.call_args.args[0]._actions:
        if action.nargs == argparse.PARSER:
            for name in action.choices:
                found |= commands(presend, (*words, name))
            continue
        counts = {None: [1, 1], "?": [0, 1], "*": [0, 99], "+": [1, 99]}
        argument = {
            "values": counts.get(action.nargs) or [action.nargs] * 2,
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        # The default of --jobs is the number of cores.
        has_default = action.default not in (None, argparse.SUPPRESS, [])
        if has_default and "--jobs" not in action.option_strings:
            argument["default"] = str(action.default)
        own["flags"] |= dict.fromkeys(action.option_strings, argument)
        own["positionals"] += [] if action.option_strings else [argument]
    return found


def command_output(presend, folder):
    """What a script would parse, and the exit statuses."""

    def status(*arguments):
        try:
            return presend(*arguments).returncode
        except SystemExit as stop:
            return stop.code

    rows, table = folder / "rows.csv", folder / "checked.csv"
    rows.write_text(f'message\n"{HARMLESS}"\n{SEVERE}\n', encoding="utf-8")
    scanned = presend("scan", rows, "--jobs", 1, "--bundle", BUNDLE).stdout
    presend("scan", rows, "--column", "message", "-o", table, "--jobs", 1, "--bundle", BUNDLE)
    with table.open(encoding="utf-8-sig", newline="") as stream:
        columns = next(csv.reader(stream))
    return {
        "check": json.loads(presend("--bundle", BUNDLE, "check", STRONG, "--json").stdout),
        "scan": [json.loads(line) for line in scanned.splitlines()],
        "scan's columns": {name: place for place, name in enumerate(columns)},
        "flagged": status("check", SEVERE, "--bundle", BUNDLE),
        "failure": status("check", SEVERE, "--bundle", folder / "nowhere"),
        "wrong usage": status("check"),
    }


def python_names():
    """Each exported class's public bases, attributes and signatures."""
    found = {}
    for name in package.__all__:
        value = getattr(package, name)
        if not inspect.isclass(value):
            continue
        is_data = dataclasses.is_dataclass(value)
        members = {key for key in dir(value) if key[0] != "_"} - set(dir(Exception))
        members |= {field.name for field in dataclasses.fields(value)} if is_data else set()
        methods = {key: getattr(value, key, None) for key in sorted(members)}
        signatures = {key: _parameters(each) for key, each in methods.items() if callable(each)}
        found[name] = {
            "bases": [
                base.__name__
                for base in value.__mro__[1:]
                if base.__module__ == "builtins" or base.__name__ in package.__all__
            ],
            "attributes": sorted(members - signatures.keys()),
            # Moderator's own constructor takes an internal class, so only `load` is public.
            "signatures": signatures | ({"__init__": _parameters(value)} if is_data else {}),
        }
    return found


def _parameters(function):
    return {
        name: {
            "position": None if each.kind is each.KEYWORD_ONLY else position,
            "by_name": each.kind is not each.POSITIONAL_ONLY,
            "default": None if each.default is each.empty else repr(each.default),
        }
        for position, (name, each) in enumerate(inspect.signature(function).parameters.items())
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    }


class _Loader(yaml.SafeLoader):
    """CloudFormation's tags are left out."""


_Loader.add_multi_constructor("!", lambda *_: None)


def template():
    text = (Path(__file__).parents[2] / "template.yaml").read_text(encoding="utf-8")
    whole = yaml.load(text, _Loader)
    resources = whole["Resources"]
    properties = {name: each.get("Properties", {}) for name, each in resources.items()}
    shared = whole["Globals"]["Function"]["Environment"]["Variables"]
    table = properties["ReviewTable"]
    return {
        "parameters": {
            name: {key: value for key, value in each.items() if "Description" not in key}
            for name, each in whole["Parameters"].items()
        },
        "outputs": dict.fromkeys(whole["Outputs"], ANY),
        "functions": {
            name: {
                "handler": each["Handler"],
                "settings": dict.fromkeys(
                    (
                        setting
                        for setting in shared | each.get("Environment", {}).get("Variables", {})
                        if setting.startswith("PRESEND_")
                    ),
                    ANY,
                ),
            }
            for name, each in properties.items()
            if "Handler" in each
        },
        "lasting resources": {
            name: each["Type"]
            for name, each in resources.items()
            if each["Type"].startswith(_LASTING) and not each["Type"].endswith("Policy")
        },
        "table keys": {"table": table["KeySchema"]}
        | {index["IndexName"]: index["KeySchema"] for index in table["GlobalSecondaryIndexes"]},
    }
