"""``python -m legacy_port``."""

import sys

from legacy_port.cli.main import main

sys.exit(main())
