"""What the stack creates, read from the template after SAM's own transform."""

import json
import re
from typing import Any

import pytest

from presend.api.routes import PHOTO_ROUTES, PUBLIC_ROUTES
from stack.cloudformation import Stack
from stack.toolchain import ROOT, run, tool

JWT = {"JwtIssuer": "https://auth.example.com", "JwtAudience": "ios,android"}
PROXY_ROUTES = {"GET /{proxy+}": None, "POST /{proxy+}": None, "DELETE /{proxy+}": None}
CONSOLE_ROUTES = dict.fromkeys(("GET /console", "GET /console/{proxy+}", "POST /console/{proxy+}"))
CONSOLE_PHOTO_ROUTE = "GET /console/api/photos/{case_id}"


@pytest.fixture
def stack(template: Any) -> Stack:
    return Stack(template)


def routes(stack: Stack) -> dict[str, str | None]:
    return {
        route["RouteKey"]: route.get("AuthorizationType")
        for route in stack.of_type("AWS::ApiGatewayV2::Route")
    }


def test_sam_validate_passes(sam_environment: dict[str, str]) -> None:
    assert "is a valid" in run(tool("sam/bin/sam"), "validate", "--lint", env=sam_environment)


def test_the_function_matches_the_wheels_that_the_build_fetches(stack: Stack) -> None:
    function = stack.properties("HttpFunction")
    assert (function["Runtime"], function["Architectures"]) == ("python3.13", ["x86_64"])


def test_the_function_is_given_the_bundle_and_the_keys(stack: Stack) -> None:
    variables = stack.properties("HttpFunction")["Environment"]["Variables"]
    assert variables["PRESEND_BUNDLE"] == stack.outputs["BucketUri"] == "s3://${Bucket}"
    assert variables["PRESEND_KEYS"] == "s3://${Bucket}/keys.json"
    assert variables["PRESEND_RELOAD_SECONDS"] == 60


def test_the_bucket_is_private_encrypted_and_versioned(stack: Stack) -> None:
    bucket = stack.properties("Bucket")
    assert list(bucket["PublicAccessBlockConfiguration"].values()) == [True] * 4
    assert bucket["BucketEncryption"]["ServerSideEncryptionConfiguration"] == [
        {"ServerSideEncryptionByDefault": {"SSEAlgorithm": "AES256"}}
    ]
    assert bucket["VersioningConfiguration"] == {"Status": "Enabled"}


def test_the_bucket_policy_grants_nothing_and_refuses_plain_http(stack: Stack) -> None:
    (statement,) = stack.properties("BucketPolicy")["PolicyDocument"]["Statement"]
    assert statement == {
        "Sid": "TlsOnly",
        "Effect": "Deny",
        "Principal": "*",
        "Action": "s3:*",
        "Resource": ["${Bucket.Arn}", "${Bucket.Arn}/*"],
        "Condition": {"Bool": {"aws:SecureTransport": "false"}},
    }


@pytest.mark.parametrize("name", ["Bucket", "BucketPolicy"])
def test_the_bucket_outlives_the_stack(stack: Stack, name: str) -> None:
    resource = stack.resources[name]
    assert resource["DeletionPolicy"] == resource["UpdateReplacePolicy"] == "Retain"


def test_by_default_there_is_no_authorizer_and_no_cors(stack: Stack) -> None:
    assert routes(stack) == PROXY_ROUTES | CONSOLE_ROUTES
    assert not stack.of_type("AWS::ApiGatewayV2::Authorizer")
    assert "CorsConfiguration" not in stack.properties("Api")


def test_an_issuer_adds_the_app_routes_behind_its_tokens(template: Any) -> None:
    stack = Stack(template, **JWT)
    app_routes = {
        f"{route.method} {route.path}".replace("<", "{").replace(">", "}"): "JWT"
        for route in PUBLIC_ROUTES
        if route.path.startswith("/app/")
    }
    assert routes(stack) == PROXY_ROUTES | CONSOLE_ROUTES | app_routes
    for route in stack.of_type("AWS::ApiGatewayV2::Route"):
        function = "Console" if route["RouteKey"] in CONSOLE_ROUTES else "Http"
        assert route["Target"] == f"integrations/${{{function}Integration}}"
        assert route["RouteKey"] not in app_routes or route["AuthorizerId"] == "${JwtAuthorizer}"
    assert stack.properties("JwtAuthorizer")["JwtConfiguration"] == {
        "Issuer": "https://auth.example.com",
        "Audience": ["ios", "android"],
    }


def test_an_image_provider_adds_a_function_that_takes_every_photo_route(template, stack) -> None:
    assert not [name for name in stack.resources if name.startswith("Image")]
    added = {
        route["RouteKey"]
        for route in Stack(template, ImageProvider="vision").of_type("AWS::ApiGatewayV2::Route")
        if route["Target"] == "integrations/${ImageIntegration}"
    }
    assert added == {CONSOLE_PHOTO_ROUTE, *(f"POST {route.path}" for route in PHOTO_ROUTES)}


def test_the_issuer_and_the_audience_come_together(template: Any) -> None:
    assert Stack(template).broken_rules() == Stack(template, **JWT).broken_rules() == []
    for name, value in JWT.items():
        (complaint,) = Stack(template, **{name: value}).broken_rules()
        assert complaint.startswith(f"{name} needs")


def test_cors_admits_the_listed_origins_and_both_key_headers(template: Any) -> None:
    stack = Stack(template, CorsOrigins="https://a.example.com,https://b.example.com")
    cors = stack.properties("Api")["CorsConfiguration"]
    assert cors["AllowOrigins"] == ["https://a.example.com", "https://b.example.com"]
    assert {"authorization", "x-api-key", "content-type"} <= set(cors["AllowHeaders"])
    assert set(cors["ExposeHeaders"]) == {"x-request-id", "retry-after"}
    assert set(cors["AllowMethods"]) == {route.split()[0] for route in routes(stack)}


@pytest.mark.parametrize(
    ("parameter", "value", "accepted"),
    [
        ("CorsOrigins", "", True),
        ("CorsOrigins", "*", True),
        ("CorsOrigins", "https://a.example.com,http://localhost:3000", True),
        ("CorsOrigins", "https://a.example.com/", False),
        ("CorsOrigins", "https://a.example.com, https://b.example.com", False),
        ("JwtIssuer", "https://auth.example.com/pool", True),
        ("JwtIssuer", "auth.example.com", False),
        ("JwtAudience", "ios,android", True),
        ("JwtAudience", "ios, android", False),
    ],
)
def test_values_that_would_never_match_are_refused_at_deploy(
    template: Any, parameter: str, value: str, accepted: bool
) -> None:
    pattern = template["Parameters"][parameter]["AllowedPattern"]
    assert bool(re.fullmatch(pattern, value)) == accepted


def test_no_openapi_import_can_delete_the_routes(stack: Stack) -> None:
    assert not {"Body", "BodyS3Location"} & stack.properties("Api").keys()


def test_throttling_follows_the_parameters(template: Any) -> None:
    stage = Stack(template, ThrottleRate="5", ThrottleBurst="7").properties("Stage")
    assert stage["DefaultRouteSettings"] == {
        "ThrottlingRateLimit": "5",
        "ThrottlingBurstLimit": "7",
    }


def test_access_logs_hold_no_path_query_header_or_body(stack: Stack) -> None:
    line = stack.properties("Stage")["AccessLogSettings"]["Format"]
    assert "\n" not in line
    assert {value.removeprefix("$context.") for value in json.loads(line).values()} == {
        *("requestId", "requestTime", "routeKey", "status", "responseLatency"),
        *("error.responseType", "authorizer.error"),
    }


def test_all_logs_expire(template: Any) -> None:
    stack = Stack(template, LogRetentionDays="7", QueueMode="true")
    assert stack.properties("HttpFunction")["LoggingConfig"]["LogGroup"] == "${HttpLogs}"
    assert stack.properties("Stage")["AccessLogSettings"]["DestinationArn"] == "${AccessLogs.Arn}"
    assert {group["RetentionInDays"] for group in stack.of_type("AWS::Logs::LogGroup")} == {"7"}


def test_a_changed_parameter_reaches_the_alias_that_the_gateway_calls(template: Any) -> None:
    stack = Stack(template)
    assert "/${HttpFunctionAliaslive}/" in stack.properties("HttpIntegration")["IntegrationUri"]
    for name in template["Parameters"]:
        changed = Stack(template, **{name: "true"})
        is_configured = changed.properties("HttpFunction") != stack.properties("HttpFunction")
        versions = [each.of_type("AWS::Lambda::Version") for each in (stack, changed)]
        assert (versions[0] != versions[1]) == is_configured, name


def test_provisioned_concurrency_is_off_until_asked_for(template: Any) -> None:
    settings = [
        Stack(template, ProvisionedConcurrency=count)
        .properties("HttpFunctionAliaslive")
        .get("ProvisionedConcurrencyConfig")
        for count in ("0", "3")
    ]
    assert settings == [None, {"ProvisionedConcurrentExecutions": "3"}]


def test_queue_mode_is_off_until_asked_for_and_loses_nothing(template: Any, stack: Stack) -> None:
    assert not stack.of_type("AWS::Lambda::EventSourceMapping")
    queues = [each for each in stack.resources.values() if each["Type"] == "AWS::SQS::Queue"]
    kept = [(each["DeletionPolicy"], each["UpdateReplacePolicy"]) for each in queues]
    assert kept == [("Retain", "Retain")] * 3
    stack = Stack(template, QueueMode="true")
    (mapping,) = stack.of_type("AWS::Lambda::EventSourceMapping")
    assert mapping["FunctionResponseTypes"] == ["ReportBatchItemFailures"]
    queue = stack.properties("MessageQueue")
    assert queue["VisibilityTimeout"] >= 6 * stack.properties("QueueFunction")["Timeout"]
    assert queue["RedrivePolicy"]["deadLetterTargetArn"] == "${DeadLetterQueue.Arn}"


def test_alarms_and_the_dashboard_watch_metrics_that_exist(template: Any) -> None:
    stack = Stack(template, QueueMode="true")
    alarms = stack.of_type("AWS::CloudWatch::Alarm")
    assert all(alarm["AlarmActions"] == ["${AlarmTopic}"] for alarm in alarms)
    queries = [query for alarm in alarms for query in alarm.get("Metrics", ())]
    watched = alarms + [query["MetricStat"]["Metric"] for query in queries if "MetricStat" in query]
    widgets = json.loads(stack.properties("Dashboard")["DashboardBody"])["widgets"]
    names = {each["MetricName"] for each in watched if each.get("Namespace") == "presend"}
    names |= {m[1] for w in widgets for m in w["properties"]["metrics"] if m[0] == "presend"}
    source = "".join(path.read_text() for path in (ROOT / "handler").rglob("*.py"))
    emitted = re.findall(r'"(\w+)"', source.replace("Potentially In", "PotentiallyIn"))
    assert {"ReloadFailures", "Inappropriate"} <= names <= set(emitted)
    page = (ROOT / "docs" / "operations.md").read_text()
    assert [n for n in stack.resources if n.endswith("Alarm") and f"`{n}`" not in page] == []


@pytest.mark.parametrize("name", ["ErrorsAlarm", "LatencyAlarm"])
def test_the_service_level_alarms_see_every_period_and_no_console_route(stack, name) -> None:
    alarm = stack.properties(name)
    assert alarm.get("EvaluateLowSampleCountPercentile") != "ignore"
    patterns = [
        each["FilterPattern"]
        for each in stack.of_type("AWS::Logs::MetricFilter")
        for made in each["MetricTransformations"]
        if (made["MetricNamespace"], made["MetricName"])
        == (alarm["Namespace"], alarm["MetricName"])
    ]
    left_out = {frozenset(re.findall(r'route != "(.*?)"', pattern)) for pattern in patterns}
    slow = {"GET /app/v1/device-model", *(f"POST {route.path}" for route in PHOTO_ROUTES)}
    others = slow if name == "LatencyAlarm" else ()
    assert left_out == {frozenset((*CONSOLE_ROUTES, CONSOLE_PHOTO_ROUTE, *others))}
    logged = json.loads(stack.properties("Stage")["AccessLogSettings"]["Format"])
    assert set(re.findall(r"\$\.(\w+)", " ".join(patterns))) <= logged.keys()
