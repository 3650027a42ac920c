import pytest

from tests.support.world import CORN
from trading.exchange.link_check import steps
from trading.exchange.link_check.progress import Progress


@pytest.fixture
def check(committed):
    """Returns whether it passed, and what it wrote. `on_line(line, progress)` can act between its steps."""
    committed.link(up=False)

    def run(*, seconds=20, on_line=lambda *_: None, codes=(CORN,), **given):
        lines = []
        progress = Progress(lambda line: (lines.append(line), on_line(line, progress)), seconds)
        return steps.check(progress, codes=codes, **given), "\n".join(lines)

    return run
