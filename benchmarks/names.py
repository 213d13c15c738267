"""How many rude display names the `name` preset catches, and how many honest ones.

The rows are model-written, and the honest ones are chosen to be hard. A few kinds of miss
were fixed after seeing them, so expect somewhat worse on new names.
"""

from pathlib import Path

from presend import Moderator

ROWS = Path(__file__).parent / "rows" / "names.tsv"


def main() -> None:
    moderator = Moderator.load()
    rows = [line.split("\t") for line in ROWS.read_text(encoding="utf-8").splitlines()]
    for label in ("rude", "honest"):
        names = [name for own, name in rows if own == label]
        caught = [name for name in names if moderator.check(name, policy="name").action != "allow"]
        print(
            f"{label} names caught: {len(caught)} of {len(names)}, {len(caught) / len(names):.1%}"
        )
        wrong = caught if label == "honest" else [name for name in names if name not in caught]
        print("  wrong:", ", ".join(wrong) or "none")


if __name__ == "__main__":
    main()
