import pytest

from tests.support.exchange.vendor import Linked, Pushed


@pytest.fixture(params=[Pushed, Linked])
def vendor(request, world):
    """Either kind of feed, on Tuesday 3 March 2026."""
    world.at("2026-03-03T22:00+07:00")
    return request.param()
