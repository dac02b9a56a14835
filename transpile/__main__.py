"""`python -m transpile`, the same as `bpm2py`."""

import sys

from transpile.cli import main

sys.exit(main())
