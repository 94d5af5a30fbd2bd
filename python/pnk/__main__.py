"""`python -m pnk` is the pnk command, for an environment whose programs are not on the PATH."""

import os
import sys

from . import program

os.execvp(program(), ["pnk", *sys.argv[1:]])
