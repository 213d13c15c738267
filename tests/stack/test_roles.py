"""What each function may do, read from the transformed template."""

from stack.cloudformation import Stack

BUNDLE = {"${Bucket.Arn}/live.json", "${Bucket.Arn}/versions/*", "${Bucket.Arn}/files/*"}
READING = {("s3:ListBucket", "${Bucket.Arn}"), *(("s3:GetObject", each) for each in BUNDLE)}
KEYS = {("s3:GetObject", "${Bucket.Arn}/keys.json")}
RECORDING = {
    ("sns:Publish", "${EventTopic}"),
    *(
        (f"dynamodb:{verb}", "${ReviewTable.Arn}")
        for verb in ("GetItem", "PutItem", "BatchWriteItem", "Query")
    ),
}


def listed(value):
    return [value] if isinstance(value, str) else value


def granted(stack, function):
    """Apart from its own logs."""
    assert stack.properties(f"{function}Function")["Role"] == f"${{{function}Role.Arn}}"
    role = stack.properties(f"{function}Role")
    shared = [stack.properties(arn.strip("${}")) for arn in role["ManagedPolicyArns"]]
    grants = {
        (action, resource)
        for policy in role["Policies"] + shared
        for statement in policy["PolicyDocument"]["Statement"]
        for action in listed(statement["Action"])
        for resource in listed(statement["Resource"])
    }
    logs = {
        (f"logs:{verb}", f"${{{function}Logs.Arn}}") for verb in ("CreateLogStream", "PutLogEvents")
    }
    assert logs <= grants
    return grants - logs


def test_the_public_function_never_writes_to_the_bucket(template):
    assert granted(Stack(template), "Http") == READING | KEYS
    assert granted(Stack(template, Recording="true"), "Http") == READING | KEYS | RECORDING


def test_the_console_can_publish_words_but_not_change_keys_or_scan(template):
    assert granted(Stack(template, Recording="true"), "Console") == READING | KEYS | RECORDING | {
        *(("s3:PutObject", each) for each in BUNDLE),
        *((f"s3:{verb}Object", "${Bucket.Arn}/word_history.json") for verb in ("Get", "Put")),
        ("dynamodb:BatchGetItem", "${ReviewTable.Arn}"),
        ("dynamodb:Query", "${ReviewTable.Arn}/index/lanes"),
    }


def test_the_queue_function_reads_one_queue_and_writes_another(template):
    verbs = "ReceiveMessage", "DeleteMessage", "GetQueueAttributes"
    assert granted(Stack(template, QueueMode="true"), "Queue") == READING | {
        *((f"sqs:{verb}", "${MessageQueue.Arn}") for verb in verbs),
        ("sqs:SendMessage", "${ResultQueue.Arn}"),
    }


def test_only_this_api_and_the_schedule_may_invoke_a_function(template):
    stack = Stack(template)
    assert {
        (each["FunctionName"], each["Principal"], each["SourceArn"].rpartition(":")[2])
        for each in stack.of_type("AWS::Lambda::Permission")
    } == {
        ("${HttpFunctionAliaslive}", "apigateway.amazonaws.com", "${Api}/*"),
        ("${ConsoleFunction}", "apigateway.amazonaws.com", "${Api}/*"),
        ("${ConsoleFunction}", "events.amazonaws.com", "${ConsoleFunctionDeliverEvents.Arn}"),
    }
    assert not stack.of_type("AWS::Lambda::Url") + stack.of_type("AWS::IAM::Policy")


def secret(name):
    place = "${AWS::Partition}:secretsmanager:${AWS::Region}:${AWS::AccountId}"
    return "secretsmanager:GetSecretValue", f"arn:{place}:secret:presend/{name}-??????"


def test_the_image_function_has_the_rights_of_its_own_provider_alone(template):
    for provider, right in {
        "rekognition": ("rekognition:DetectModerationLabels", "*"),
        "vision": secret("vision"),
        "local": ("s3:GetObject", "${Bucket.Arn}/image-model/*"),
    }.items():
        stack = Stack(template, ImageProvider=provider, MediaBucket="media/chat")
        media = "s3:GetObject", "arn:${AWS::Partition}:s3:::media/chat/*"
        assert granted(stack, "Image") == READING | KEYS | {right, media}
        assert granted(stack, "Http") == READING | KEYS


def test_each_secret_is_readable_only_where_it_is_used(template):
    on = dict.fromkeys(("IpReputation", "CountryLookup", "QueueMode"), "true")
    stack = Stack(template, VendorShare="5", ImageProvider="local", **on)
    of_addresses = {secret("reputation"), ("s3:GetObject", "${Bucket.Arn}/country.mmdb")}
    both = of_addresses | {secret("cleantalk")}
    found = [granted(stack, name) & both for name in ("Http", "Queue", "Image", "Console")]
    assert found == [both, both, of_addresses, set()]
