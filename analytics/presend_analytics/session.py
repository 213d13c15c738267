"""Starts Spark, and turns its failures into ours."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from presend.errors import PresendError, SettingsError

_LEAST_JAVA = 17
_INSTALL = (
    f"Install Java {_LEAST_JAVA} or 21: `apt-get install openjdk-17-jre-headless` on Debian, "
    "or `brew install openjdk@17` on macOS. Then put it on PATH, or set JAVA_HOME"
)


class SparkError(PresendError):
    """A Spark job failed."""


@contextmanager
def spark_session(master: str | None = None) -> Iterator[SparkSession]:
    builder = SparkSession.builder.appName("presend").config("spark.sql.session.timeZone", "UTC")
    # Under spark-submit, its own options decide.
    if "PYSPARK_GATEWAY_PORT" not in os.environ:
        _require_java()
        master = master or "local[*]"
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
        own = {"spark.driver.memory": "4g", "spark.log.level": "OFF", "spark.ui.enabled": "false"}
        builder = builder.config(map=own | {"spark.ui.showConsoleProgress": "false"})
        if master.startswith("local"):
            os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    spark = None
    try:
        spark = (builder.master(master) if master else builder).getOrCreate()
        yield spark
    except (PySparkException, Py4JError) as error:
        raise SparkError(f"Spark failed: {_cause(str(error))}") from None
    finally:
        if spark:
            spark.stop()


def fit_partitions(spark: SparkSession, rows: int) -> None:
    """Spark's default of 200 is too many for a small export, and too few for a huge one."""
    count = max(spark.sparkContext.defaultParallelism, rows // 200_000)
    spark.conf.set("spark.sql.shuffle.partitions", str(count))


def _cause(trace: str) -> str:
    """The last line that names an error, without the frames around it."""
    named = re.findall(r"(?m)^(?:: |Caused by: )?([\w.]+(?:Error|Exception): .*)", trace)
    return str(named[-1] if named else trace.strip().partition("\n")[0])[:400]


def _require_java() -> None:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None:
        where = f"JAVA_HOME ({home}) holds none" if home else "none was found"
        raise SettingsError(f"Spark needs Java, and {where}. {_INSTALL}")
    said = subprocess.run([java, "-version"], capture_output=True, text=True).stderr
    found = re.search(r'version "(\d+)', said)
    if not found or int(found[1]) < _LEAST_JAVA:
        raise SettingsError(f"{java} is too old for Spark, or doesn't run. {_INSTALL}")
