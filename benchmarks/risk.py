"""Whether `presend risk` finds planted members and rings, and spares victims and busy members."""

import argparse
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow as pa
import pyarrow.parquet as pq

from planted import Planter, Traffic


def write(rows: list[tuple[str, str, str]], path: Path) -> Path:
    columns = map(list, zip(*rows, strict=True))
    pq.write_table(pa.table(list(columns), ["message", "member_id", "recipient_id"]), path)
    return path


def report(traffic: Traffic, members: Path) -> bool:
    ranked = sorted(pq.read_table(members).to_pylist(), key=lambda row: -row["risk"])
    roles = [traffic.roles[row["member_id"]] for row in ranked]
    places = [n for n, role in enumerate(roles) if role in ("scammer", "harasser")]
    # Ties count against us.
    cut = ranked[len(ranked) // 20]["risk"]
    found = sum(ranked[n]["risk"] > cut for n in places)
    spared = [n for n, role in enumerate(roles) if role in ("victim", "busy")]
    above = [n for n in spared if ranked[n]["risk"] >= ranked[places[-1]]["risk"]]
    rings = defaultdict(set)
    for row in (row for row in ranked if row["ring_id"]):
        rings[row["ring_id"]].add(row["member_id"])
    whole = sum(ring in rings.values() for ring in traffic.rings)
    print(f"{len(traffic.rows):,} messages from {dict(Counter(roles))}")
    print(
        f"Planted members in the top 5%: {found} of {len(places)}; the last is "
        f"number {places[-1] + 1}"
    )
    print(
        f"Victims and busy members at or above the last of them: {len(above)}; "
        f"the first is number {spared[0] + 1}"
    )
    print(
        f"Rings found whole, with no outsider: {whole} of {len(traffic.rings)}; "
        f"others: {len(rings) - whole}"
    )
    return found >= 0.9 * len(places) and not above and whole == len(traffic.rings)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=Path(".cache/corpora"))
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, help="keep the traffic and the results here")
    arguments = parser.parse_args()
    traffic = Planter(arguments.corpora, arguments.split, 1_200, arguments.seed).plant(16)
    with TemporaryDirectory() as scratch:
        (folder := arguments.out or Path(scratch)).mkdir(exist_ok=True)
        source = write(traffic.rows, folder / "traffic.parquet")
        command = sys.executable, "-m", "presend_cli", "risk", source, "--out", folder / "risk"
        subprocess.run(command, check=True)
        sys.exit(None if report(traffic, folder / "risk/members") else "MISSED")


if __name__ == "__main__":
    main()
