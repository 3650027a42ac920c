"""Reads what `make_fixture.py` recorded of the release."""

import json
from pathlib import Path

FIXTURE = Path(__file__).parent / "fixture"
DEMO, INTERFACE, SCHEMA = (
    json.loads((FIXTURE / f"{name}.json").read_text()) for name in ("demo", "interface", "schema")
)
