import pytest

from tests.support.demo import Demo


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with Demo(tmp_path_factory.mktemp("demo") / "data") as running:
        yield running
