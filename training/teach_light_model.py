"""Rebuild the light model that devices run, from the public corpora and the starter's scores."""

import argparse
from pathlib import Path

from presend.device.light_model import STARTER
from presend_training.corpora import load_corpora
from presend_training.starter.light import teach


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=Path(".cache/corpora"))
    parser.add_argument("--scores", type=Path, default=Path(".cache/teacher-scores.json"))
    arguments = parser.parse_args()
    model = teach(load_corpora(arguments.corpora), arguments.scores)
    STARTER.write_text(model.model_dump_json() + "\n", encoding="ascii", newline="\n")


if __name__ == "__main__":
    main()
