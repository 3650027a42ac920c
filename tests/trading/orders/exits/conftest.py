import pytest

from tests.support.market import Market


@pytest.fixture
def market(world):
    market = Market(world)
    yield market
    market.store.close()
