"""How `presend scan` gains from more cores, and whether a longer file takes more memory."""

import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from contenders import memory_megabytes
from presend.files.spreadsheet import write_csv
from presend_cli.parallel import cores

_FEW, _MANY = 5_000, 50_000


def scan(path: Path, jobs: int) -> tuple[float, float]:
    """Seconds, and the sum of its processes' peak megabytes."""
    command = [sys.executable, "-m", "presend_cli", "scan", str(path), "--jobs", str(jobs)]
    began, peaks, nowhere = time.perf_counter(), {}, subprocess.DEVNULL
    with subprocess.Popen(command, stdout=nowhere, stderr=nowhere) as main:
        while main.poll() is None:
            # A process may end between two looks.
            with suppress(OSError, StopIteration):
                children = Path(f"/proc/{main.pid}/task/{main.pid}/children").read_text().split()
                for process in (str(main.pid), *children):
                    peaks[process] = memory_megabytes(process, "VmHWM")
            time.sleep(0.1)
    if main.returncode:
        raise SystemExit(f"presend scan ended with status {main.returncode}")
    return time.perf_counter() - began, sum(peaks.values())


def report(chat: Sequence[str]) -> None:
    print("\n| presend scan, rows | Jobs | Messages/s | Peak MB |")
    with TemporaryDirectory() as folder:
        path = Path(folder, "messages.csv")
        for rows, jobs in ((_FEW, cores()), (_MANY, cores()), (_MANY, 1)):
            with path.open("w", encoding="utf-8", newline="") as stream:
                write_csv(stream, [("message",), *zip(islice(cycle(chat), rows))])
            seconds, megabytes = scan(path, jobs)
            print(f"| {rows:,} | {jobs} | {rows / seconds:,.0f} | {megabytes:.0f} |", flush=True)
