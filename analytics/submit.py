"""`presend risk`, as a file to give to spark-submit."""

import sys

from presend_cli.main import main

if __name__ == "__main__":
    sys.exit(main(["risk", *sys.argv[1:]]))
