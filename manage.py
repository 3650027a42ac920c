#!/usr/bin/env python3
"""Django's commands. With no DATABASE_URL they work on the demo in `.demo`."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

if __name__ == "__main__":
    venv = Path(__file__).absolute().parent / ".venv"
    if (venv / "bin/python").exists() and Path(sys.prefix) != venv and not find_spec("pgtrigger"):
        os.execv(venv / "bin/python", [str(venv / "bin/python"), *sys.argv])
    if not find_spec("pgtrigger"):
        sys.exit("The dependencies are not installed. Run `make install` first.")
    from portal.stack.cli import main

    sys.exit(main(["manage", *sys.argv[1:]]))
