"""Print the template as SAM sees it, in JSON. Runs offline, in the SAM CLI's own environment."""

import json
import sys
from pathlib import Path
from typing import Any

from samcli.lib.providers.sam_function_provider import SamFunctionProvider
from samcli.lib.providers.sam_stack_provider import SamLocalStackProvider
from samcli.local.lambdafn.env_vars import EnvironmentVariables
from samtranslator.parser.parser import Parser
from samtranslator.translator.translator import Translator
from samtranslator.yaml_helper import yaml_parse


def transformed(path: str) -> Any:
    """What CloudFormation is given after the Serverless transform."""
    template = yaml_parse(Path(path).read_text())
    for resource in template["Resources"].values():
        if resource["Type"] == "AWS::Serverless::Function":
            # Stands in for the upload that `sam deploy` does first.
            resource["Properties"]["CodeUri"] = "s3://uploads/function.zip"
    return Translator({}, Parser()).translate(template, {})


def local_environment(path: str) -> Any:
    """The variables that `sam local invoke` gives the function."""
    stacks, _ = SamLocalStackProvider.get_stacks(path)
    function = SamFunctionProvider(stacks).get("HttpFunction")
    return EnvironmentVariables(
        function.name,
        function.memory,
        function.timeout,
        function.handler,
        function.logging_config,
        variables=function.environment["Variables"],
    ).resolve()


if __name__ == "__main__":
    view = {"transformed": transformed, "local-environment": local_environment}[sys.argv[1]]
    print(json.dumps(view(sys.argv[2])))
