"""Changing the member's own details. Customers trust them, so a second person approves."""

from collections.abc import Iterator, Mapping

from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core.refusals import Reason
from accounts.member import logos
from accounts.member.models import Profile
from accounts.member.selectors import profile
from accounts.users.models import User

INVALID_PROFILE = Reason("invalid_profile", _("The details cannot be used. {cause}"))
SAME_PROFILE = Reason("same_profile", _("These are the details already in use."))


def propose(
    *, details: Mapping[str, str], logo: bytes | None = None, drop_logo: bool = False, by: User
) -> Proposal:
    """A detail that is left out stays as it is, and so does the logo."""
    now = profile()
    logo_id = logos.store(content=logo).digest if logo else None if drop_logo else now.logo_id
    terms = {name: details.get(name, getattr(now, name)) for name in Profile.DETAILS} | {"logo_id": logo_id}
    if now.pk and all(getattr(now, name) == value for name, value in terms.items()):
        raise SAME_PROFILE()
    return proposals.submit(Proposal.Kind.MEMBER_PROFILE, "member", by, terms=terms)


def proposed(proposal: Proposal) -> Profile:
    return Profile(**proposal.terms)


def _adopt(proposal: Proposal, by: User) -> None:
    new = proposed(proposal)
    try:
        new.full_clean()
    except ValidationError as error:
        raise INVALID_PROFILE(cause=" ".join(error.messages)) from error
    new.save()


def _rows(proposal: Proposal) -> Iterator[Row]:
    now, new = profile(), proposed(proposal)
    for field in (each for each in Profile._meta.fields if each.name in Profile.DETAILS):
        before, after = getattr(now, field.name), getattr(new, field.name)
        if before != after:
            yield Row(capfirst(str(field.verbose_name)), after or "–", before or None, str(_("In use now")))
    if new.logo_id != now.logo_id:
        yield Row(capfirst(str(_("logo"))), str(_("A new logo") if new.logo_id else _("No logo")))


PROCEDURE = Procedure(permission="member.change_profile", carry_out=_adopt, rows=_rows)
