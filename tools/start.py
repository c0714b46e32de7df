"""Run ``legacy-port`` from a checkout, setting it up first if need be: python3 tools/start.py run scimp"""

import sys

from _setup import environment, hand_over

hand_over(environment("plot"), ["-P", "-m", "legacy_port", *sys.argv[1:]])
