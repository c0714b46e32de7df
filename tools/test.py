"""Run the tests from a checkout, setting it up first if need be. Arguments go to pytest."""

import os
import sys

from _setup import ROOT, environment, hand_over

python = environment("dev")
os.chdir(ROOT)
hand_over(python, ["-m", "pytest", *(sys.argv[1:] or ["-q", "-n", "auto", "--maxprocesses", "4"])])
