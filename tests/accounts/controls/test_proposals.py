from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import compare
from accounts.controls.models import AuditEvent, Proposal
from accounts.controls.procedures import Procedure
from accounts.users.models import User
from tests.support.world import race, refusal_of

CARRIED_OUT = []
TERMS = {"price": Decimal("455.2500000000000000001"), "day": date(2026, 3, 2), "codes": ("A", "B")}


def price_rows(proposal):
    return [compare(_("price"), proposal.terms["price"], CARRIED_OUT[-1] if CARRIED_OUT else Decimal(400))]


PRICE = Procedure(
    permission="settlement.change_dayclose",
    carry_out=lambda proposal, by: CARRIED_OUT.append(proposal.terms["price"]),
    check=lambda proposal: None,
    rows=price_rows,
)


@pytest.fixture(autouse=True)
def kind_of_its_own(settings):
    CARRIED_OUT.clear()
    settings.PROPOSAL_PROCEDURES = {"settlement_prices": f"{__name__}.PRICE"}


def propose(world, **terms):
    return proposals.submit(Proposal.Kind.SETTLEMENT_PRICES, "subject", world.staff, terms=TERMS | terms)


def approve(proposal, name="second"):
    return proposals.approve(proposal_id=proposal.id, by=User.objects.get_or_create(username=name)[0])


def test_terms_come_back_exactly_and_a_float_is_refused(world):
    propose(world)
    assert Proposal.objects.get().terms == TERMS | {"codes": ["A", "B"]}
    with pytest.raises(TypeError, match="float"):
        propose(world, price=455.25)


def test_a_kind_with_a_check_is_not_rehearsed(world):
    proposal = propose(world)
    assert CARRIED_OUT == []
    approve(proposal)
    assert [TERMS["price"]] == CARRIED_OUT


def test_the_same_terms_give_the_first_proposal_and_others_are_refused(world):
    assert propose(world).id == propose(world).id
    assert refusal_of(propose, world, price=Decimal(1)).code == "already_proposed"


def test_the_rows_stay_as_the_approver_saw_them_in_both_languages(world):
    approve(propose(world))
    for language, label in (("en", "price"), ("vi", "giá")):
        with translation.override(language):
            (row,) = proposals.rows(Proposal.objects.get())
        assert (row.label, row.current, row.change, row.is_large) == (label, 400, Decimal("13.81"), True)
    assert not AuditEvent.objects.filter(subject="proposal", after__has_any_keys=["terms", "seen"])


def test_the_api_gives_an_empty_account_and_the_rows(world):
    propose(world, price=Decimal(404))
    (shown,) = world.api(world.staff).get("office/proposals").json()["results"]
    (row,) = shown["rows"]
    assert shown["account"] == ""
    assert (row["proposed"], row["current"], row["change"], row["large"]) == ("404", "400", "1", False)


def test_racing_approvers_act_once_though_there_is_no_account_to_lock(committed):
    proposal = propose(committed)
    race(*[lambda name=name: approve(proposal, name) for name in "abc"])
    assert len(CARRIED_OUT) == 1
