"""Retrain on labelled files and upload: python training/retrain.py s3://BUCKET FILE..."""

import sys
import tempfile

from presend_cli.main import main

if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    bucket, *files = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(["train", *files, "--out", folder, "--publish", bucket]))
