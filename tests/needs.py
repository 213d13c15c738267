"""Skipping a test where a program or a package is missing, but never in CI."""

import os
import shutil
from importlib.util import find_spec

import pytest


def needs(is_present, what):
    return pytest.mark.skipif(not is_present and not os.environ.get("CI"), reason=f"needs {what}")


needs_torch = needs(find_spec("torch"), 'torch: pip install ".[encoder]"')
needs_spark = needs(
    find_spec("pyspark") and shutil.which("java"), 'Java, and Spark: pip install ".[spark]"'
)
