"""Adding a product in the back office."""

from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from accounts.controls.models import Proposal
from accounts.core import clock
from tests.support.office import GOLD
from tests.support.world import hanoi, refusal_of
from trading.catalogue import products
from trading.markets import shipped
from trading.markets.models import ProductSpec
from trading.markets.selectors import rulebook


def submit(office, url, given):
    """Tick the box if something is marked."""
    page = office.post(url, given)
    marks = page.context and page.context.get("marks")
    return office.post(url, given | {"checked": marks}) if marks else page


def add(office, **changes):
    return submit(office, reverse("admin:add_product"), GOLD | changes)


def prefilled(office, url):
    return {each.name: each.value() for each in office.get(url).context["form"] if each.value() is not None}


def test_a_product_from_scratch_trades_once_a_second_person_approves(world, office, approve):
    add(office)
    assert "MGC" not in rulebook(fresh=True).products
    assert (
        "First notice 30 May 2025, last trading 26 Jun 2025"
        in office.get(f"/office/controls/proposal/{Proposal.objects.get().id}/change/").text
    )
    approve()
    account = world.customer()
    world.trade(account, 1, "3300", "MGCZ25")
    world.price("3310", "MGCZ25")
    figures = world.figures(account)
    assert (figures.required_margin, figures.unrealized_pnl, figures.balance) == (
        62_640_000,
        2_610_000,
        99_900_000,
    )
    contract = rulebook().contract("MGCZ25")
    assert contract.cut_off == hanoi("2025-12-30T01:30")
    assert rulebook().is_confirmed(contract.product, date(2025, 5, 20))
    assert world.api(account.customer.user).get("products/MGC").json()["tick_value"] == "1"
    assert world.close_day(MGCZ25="3310") is None


@pytest.mark.parametrize(("like", "changes"), [("MPO", {}), ("LALZ", {"months": "daily XYZ"})])
def test_a_like_product_needs_only_a_code_and_a_source(office, approve, like, changes):
    url = f"{reverse('admin:add_product')}?like={like}"
    submit(office, url, prefilled(office, url) | {"code": "NEW", "source": "Decision 2"} | changes)
    approve()
    rules, day = rulebook(), date(2025, 5, 20)
    old, new = (
        (
            [
                (each.first_notice, each.last_trading, each.cut_off)
                for each in rules.listed(product, clock.now())
            ],
            *(ask(product, day) for ask in (rules.sessions, rules.initial_margin, rules.fee, rules.limit)),
        )
        for product in (rules.products[like], rules.products["NEW"])
    )
    assert new == old


def test_every_shipped_product_can_be_described_as_staff_would(world):
    for product in shipped.products(sandbox=True).values():
        spec = ProductSpec(**products.spec_like(product), listed_from=date(2025, 5, 20), source="Test")
        spec.full_clean()
        spec.check_terms()
        same = ("months", "daily_code", "tick_value", "quote_unit", "expiry")
        assert all(getattr(spec.product(), name) == getattr(product, name) for name in same), product.code


def test_a_new_currency_brings_its_rate_and_a_later_listing_waits(world, office, approve):
    add(office, quoted_in="CNY", rate="3600", listed_from="2025-05-22")
    approve()
    product = rulebook().products["MGC"]
    assert rulebook().rate("CNY", date(2025, 5, 20)).loss == 3600
    assert refusal_of(world.place, world.customer(), 1, contract="MGCZ25").code == "not_listed"
    assert len(rulebook().listed(product, hanoi("2025-05-22T10:00"))) == 6


def test_faulty_terms_are_refused_with_the_cause(office):
    for changes, told in [
        ({"code": "ZCE"}, "ZCE is already in use"),
        ({"code": "AHD"}, "AHD is already in use"),
        ({"code": "ZCEZ25"}, "no contract month"),
        ({"months": "daily AHD"}, "AHD is already in use"),
        ({"months": "ABC 3"}, "month letters and how many"),
        ({"months": "Z 500"}, "within 15 years"),
        ({"sessions": "17:00-09:00, 08:00-10:00"}, "no overlap"),
        ({"sessions": "09:00-20:00"}, "must end by 06:00"),
        ({"sample_price": "3300.05"}, "multiple of the price step"),
        ({"tick_size": "0"}, "greater than or equal"),
        ({"last_months": "2"}, "would come after"),
        ({"last_months": ""}, "Choose a rule"),
        ({"quoted_in": "EUR"}, "EUR has no exchange rate"),
        ({"rate": "1"}, "has a rate already"),
        ({"limit_kind": "expanding", "limit_size": "5"}, "needs 2 figures"),
        ({"cut_off": "noon"}, "Write the time as"),
        ({"margin": "0"}, "greater than or equal"),
    ]:
        errors = add(office, **changes).context["form"].errors
        assert told in str(errors), changes
    assert not Proposal.objects.exists()


def test_a_margin_under_five_percent_must_be_checked(office):
    page = office.post(reverse("admin:add_product"), GOLD | {"margin": "1649"})
    assert (bool(page.context["marks"]), Proposal.objects.count()) == (True, 0)


def test_a_mistake_is_corrected_but_the_size_only_until_the_first_order(world, office, approve):
    add(office)
    approve()
    url = reverse("admin:correct_product", args=["MGC"])
    submit(office, url, prefilled(office, url) | {"size": "1"})
    approve()
    assert rulebook(fresh=True).products["MGC"].tick_value == Decimal("0.1")
    world.trade(world.customer(), 1, "3300", "MGCZ25")
    given = prefilled(office, url)
    assert "can no longer change" in submit(office, url, given | {"size": "10"}).text
    assert "not take any away" in submit(office, url, given | {"months": "GJ 2"}).text
    submit(office, url, given | {"name_en": "Gold"})
    approve()
    assert rulebook(fresh=True).products["MGC"].name_en == "Gold"
    assert office.get(reverse("admin:correct_product", args=["ZCE"])).status_code == 404
