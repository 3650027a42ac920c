"""Parts that go silent. `make bench` does the same to every part."""

import zlib

import psycopg
import pytest
from django.db import connection

from tests.support import outages
from tests.support.demo import Api, eventually
from tests.support.trading import database


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with outages.site(tmp_path_factory.mktemp("site")) as running:
        yield running


@pytest.fixture
def network(site):
    if site.no_network:
        pytest.skip(site.no_network)
    return site.network


def log(site, role):
    return (site.demo.data / "logs" / f"{role}.log").read_text()


def test_with_redis_frozen_customers_close_and_calls_are_made_and_mailed(site):
    def healthz_names_it():
        down = Api(site.demo.url).call("GET", "/healthz").json["down"]
        assert ("redis" in down, "link" in down, "postgres" in down) == (True, False, False)

    terms = log(site, "gateway").count("Leading")
    assert site.freeze("valkey", healthz_names_it).longest_request < 10
    assert log(site, "gateway").count("Leading") == terms


@pytest.mark.parametrize("fault", ["freeze", "cut"])
def test_with_postgresql_silent_requests_get_503_and_the_gateway_lets_go(site, fault, request):
    def meanwhile():
        eventually(lambda: log(site, "gateway").count("waiting for a server") > waits)
        cookie = f"portal_{site.demo.port}={'a' * 32}"
        pages = [Api(site.demo.url).call("GET", path, Cookie=cookie) for path in ("/", "account")]
        assert [each.status for each in pages] == [503, 503]
        assert pages[1].json["code"] == "unavailable"

    if fault == "cut":
        request.getfixturevalue("network")
    waits = log(site, "gateway").count("waiting for a server")
    assert getattr(site, fault)("postgres", meanwhile).longest_request < 10


def test_the_day_closes_lock_goes_when_its_host_vanishes(site, network):
    """The holder has no heartbeat, so this is TCP's doing alone."""
    host, key = network.add_host(), [zlib.crc32(b"day close")]
    with database(site.demo) as other:
        reach = {"port": other.info.port, "password": other.info.password, "autocommit": True}
        with host.entered():
            holder = psycopg.connect(**connection.get_connection_params() | reach)
        holder.execute("SELECT pg_advisory_lock(%s)", key)

        def is_free():
            return other.execute("SELECT pg_try_advisory_xact_lock(%s)", key).fetchone()[0]

        with holder, host.cut():
            assert not is_free()
            eventually(is_free, 15)
            holder.close()


def test_the_gateway_is_replaced_when_frozen_and_when_its_host_is_cut_off(site, network):
    site.add_second("gateway")
    assert site.freeze("gateway").longest_request < 10
    assert "Leading" in site.seconds["gateway"].log.read_text()
    terms = log(site, "gateway").count("Leading")
    assert site.cut("gateway").longest_request < 10
    assert log(site, "gateway").count("Leading") == terms + 1
