import sys

from presend_cli.main import main

sys.exit(main())
