"""Calls Lambda handlers, or the command, in a process of its own whose clock the caller sets.

Standard input holds the steps. Each answer is printed after that step's logs and metrics.
"""

import io
import json
import runpy
import sys
import time
from contextlib import redirect_stdout
from importlib import import_module
from types import SimpleNamespace

CONTEXT = SimpleNamespace(
    function_name="presend",
    memory_limit_in_mb=1769,
    invoked_function_arn="arn:aws:lambda:us-east-1:123456789012:function:presend",
    aws_request_id="invocation",
    get_remaining_time_in_millis=lambda: 20_000,
)


def run_command(arguments):
    sys.argv, status = ["presend", *arguments], 0
    with redirect_stdout(io.StringIO()) as printed:
        try:
            runpy.run_module("presend_cli", run_name="__main__")
        except SystemExit as stop:
            status = stop.code
    return {"status": status, "lines": printed.getvalue().splitlines()}


def main():
    given = json.load(sys.stdin)
    now = given["now"]
    time.time = lambda: now
    for step in given["steps"]:
        now += 1
        if "command" in step:
            answer = run_command(step["command"])
        else:
            module, _, name = step["handler"].rpartition(".")
            answer = getattr(import_module(module), name)(step["event"], CONTEXT)
        print(json.dumps({"answered": answer}), flush=True)


if __name__ == "__main__":
    main()
