"""What still works while each part is frozen or cut off, and how soon all is well afterwards.

It runs on a small demo of its own, in a network namespace, with two processes of the role that is tried.
"""

import tempfile
from pathlib import Path

from benchmarks.harness import report
from portal.stack.children import stop_all
from tests.support import outages

LONGEST_REQUEST_SECONDS = 10


def measure() -> None:
    with tempfile.TemporaryDirectory() as folder, outages.site(Path(folder)) as site:
        if site.no_network:
            report.show("Nothing is cut off", site.no_network)
        for part in (*outages.SERVERS, *outages.ROLES):
            if part in outages.ROLES:
                site.add_second(part)
            _show(f"{part} frozen", site.freeze(part))
            if not site.no_network:
                _show(f"{part} cut off", site.cut(part))
            if part in outages.ROLES:
                stop_all([site.seconds.pop(part)])


def _show(fault: str, outcome: outages.Outcome) -> None:
    figures = {name.replace("_", " "): each for name, each in outcome._asdict().items() if each is not None}
    report.show(fault, ", ".join(f"{name} {seconds:.1f} s" for name, seconds in figures.items()))
    if outcome.longest_request > LONGEST_REQUEST_SECONDS:
        raise RuntimeError(f"A request hung with {fault}.")
