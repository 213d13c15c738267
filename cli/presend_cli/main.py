"""Parses the command line, runs one subcommand, and turns a failure into a plain error."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version

from presend.errors import PresendError

_COMMANDS = {
    "check": "check one message or photo",
    "scan": "check each message in a file",
    "risk": "rank members and find rings in an export, on Spark",
    "serve": "serve the API and the console",
    "demo": "try the moderators' console, with sample traffic",
    "export": "write moderators' decisions as a training file",
    "transparency": "write the counts for a transparency report",
    "worker": "check messages from a RabbitMQ queue",
    "train": "make a bundle from labelled files",
    "finetune": "fine-tune the encoder, on your files or from the public corpora",
    "evaluate": "measure a bundle on a labelled file",
    "compare": "measure simpler models beside a bundle",
    "publish": "put a bundle live in S3",
    "promote": "put a canary or a shadow live for everyone",
    "rollback": "end a canary or a shadow, or put an earlier version live again",
    "versions": "list the versions in S3",
    "copy": "copy a bundle into a folder",
    "device-model": "write the file for checking on a device",
    "words": "list, test and change the flag words",
    "policy": "show, try or change thresholds, rules and actions",
    "keys": "create, list and revoke API keys",
}
_EXTRA_WITH = {
    **dict.fromkeys(("jinja2", "matplotlib", "nltk", "scipy", "sklearn"), "train"),
    **dict.fromkeys(("onnx", "rdata", "torch", "transformers"), "encoder"),
    **dict.fromkeys(("PIL", "pillow_heif", "huggingface_hub"), "images"),
    "maxminddb": "country",
    "pyspark": "spark",
    "pika": "rabbitmq",
    **dict.fromkeys(("psycopg", "psycopg_pool"), "postgres"),
    "pyarrow": "parquet",
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe gets UTF-8 on every system; a terminal that lacks an emoji shows its escape.
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        status: int = arguments.run(arguments) or 0
        sys.stdout.flush()
    except PresendError as error:
        return _fail(str(error))
    except ModuleNotFoundError as error:
        extra = _EXTRA_WITH.get((error.name or "").partition(".")[0])
        if extra is None:
            raise
        return _fail(f'this needs {error.name}. In the checkout, run: pip install ".[{extra}]"')
    except BrokenPipeError:
        # Whoever was reading has had enough, as `head` does.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        return 130
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("presend", description="Check chat before it is sent.")
    parser.add_argument("--version", action="version", version=f"presend {version('presend')}")
    parser.add_argument("--bundle", metavar="DIR|s3://...", help="as on each command")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in _COMMANDS.items():
        module = import_module(f"presend_cli.commands.{name.replace('-', '_')}")
        command = commands.add_parser(name, help=summary, description=module.__doc__)
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser


def _fail(message: str) -> int:
    print(f"presend: {message}", file=sys.stderr)
    return 1
