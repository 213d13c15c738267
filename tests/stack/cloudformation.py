"""Work out which resources a transformed template creates for given parameters."""

import re
from typing import Any

NO_VALUE = {"Ref": "AWS::NoValue"}


class Stack:
    """A reference to a resource becomes `${Name}` or `${Name.Attribute}`, unless given a value."""

    def __init__(self, template: dict[str, Any], **values: str) -> None:
        defaults = {name: spec["Default"] for name, spec in template["Parameters"].items()}
        self._template = template
        self._values = {"AWS::StackName": "presend"} | defaults | values
        self.resources: dict[str, Any] = {
            name: self._resolve(resource)
            for name, resource in template["Resources"].items()
            if "Condition" not in resource or self._holds(resource["Condition"])
        }
        self.outputs = {
            name: self._resolve(output["Value"]) for name, output in template["Outputs"].items()
        }

    def properties(self, name: str) -> Any:
        return self.resources[name]["Properties"]

    def of_type(self, kind: str) -> list[Any]:
        return [each["Properties"] for each in self.resources.values() if each["Type"] == kind]

    def broken_rules(self) -> list[str]:
        return [
            assertion["AssertDescription"]
            for rule in self._template["Rules"].values()
            if self._resolve(rule["RuleCondition"])
            for assertion in rule["Assertions"]
            if not self._resolve(assertion["Assert"])
        ]

    def _holds(self, condition: str) -> bool:
        return bool(self._resolve(self._template["Conditions"][condition]))

    def _lookup(self, name: str) -> Any:
        return self._values.get(name, f"${{{name}}}")

    def _resolve(self, node: Any) -> Any:
        match node:
            case {"Ref": name}:
                return NO_VALUE if node == NO_VALUE else self._lookup(name)
            case {"Fn::GetAtt": [name, attribute]}:
                return self._lookup(f"{name}.{attribute}")
            case {"Fn::Sub": str(text)}:
                return re.sub(r"\$\{(.+?)\}", lambda found: str(self._lookup(found[1])), text)
            case {"Fn::Sub": [text, names]}:
                for name, value in self._resolve(names).items():
                    text = text.replace(f"${{{name}}}", value)
                return self._resolve({"Fn::Sub": text})
            case {"Fn::Split": [separator, text]}:
                return self._resolve(text).split(separator)
            case {"Fn::If": [condition, then, otherwise]}:
                return self._resolve(then if self._holds(condition) else otherwise)
            case {"Fn::Not": [operand]}:
                return not self._resolve(operand)
            case {"Fn::Equals": [left, right]}:
                return str(self._resolve(left)) == str(self._resolve(right))
            case dict():
                resolved = {key: self._resolve(value) for key, value in node.items()}
                return {key: value for key, value in resolved.items() if value != NO_VALUE}
            case list():
                return [value for item in node if (value := self._resolve(item)) != NO_VALUE]
        return node
