"""DynamoDB tables in moto, made from the template's own definition."""

import uuid
from pathlib import Path

import boto3
import yaml


class _Loader(yaml.SafeLoader):
    """The table's definition uses none of CloudFormation's tags."""


_Loader.add_multi_constructor("!", lambda *_: None)


def make_table():
    text = (Path(__file__).parents[1] / "template.yaml").read_text()
    table = yaml.load(text, _Loader)["Resources"]["ReviewTable"]["Properties"]
    name, dynamodb = f"reviews-{uuid.uuid4().hex}", boto3.client("dynamodb")
    expiry = table.pop("TimeToLiveSpecification")
    dynamodb.create_table(TableName=name, **table)
    dynamodb.update_time_to_live(TableName=name, TimeToLiveSpecification=expiry)
    return name
