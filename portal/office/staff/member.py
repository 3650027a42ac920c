"""The page on which an administrator sets the member's name, logo, colour and contact details."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminFileFieldWidget

from accounts.controls import member_profile
from accounts.member import logos
from accounts.member.models import Profile
from accounts.member.selectors import profile
from portal.office.approvals.actions import Proposing
from portal.office.staff.member_preview import Preview


class ProfileForm(forms.ModelForm[Profile]):
    picture = forms.FileField(
        label=_("New logo"),
        required=False,
        widget=UnfoldAdminFileFieldWidget({"accept": "image/png,image/jpeg,image/webp"}),
        help_text=_("PNG, JPEG or WebP, up to 1 MB. It is shown on white."),
    )
    drop_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = Profile
        fields = Profile.DETAILS
        help_texts = {
            "name": _("As on the member's licence and bank account."),
            "website": _("With https:// in front."),
            "colour": _("Such as #0b7a5c. It is made lighter or darker where text needs it."),
        }


class ChangeProfile(Proposing):
    needs = "member.change_profile"
    form_class: Any = ProfileForm
    title = _("The member's details")
    explanation = _(
        "Customers see these on every page, in mail and on statements, once a second person approves."
    )
    button = _("Send for approval")
    extra_context = {"wide": True}

    def get_initial(self) -> dict[str, Any]:
        return forms.model_to_dict(profile(), Profile.DETAILS)

    def get_form(self, form_class: Any = None) -> forms.Form:
        form = super().get_form()
        if not profile().logo_id:
            del form.fields["drop_logo"]
        return form

    def panels(self) -> list[Any]:
        return [Preview(_("In use now"), profile())]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        proposal = member_profile.propose(
            details={name: given[name] for name in Profile.DETAILS},
            logo=given["picture"] and given["picture"].read(logos.MAX_BYTES + 1),
            drop_logo=given.get("drop_logo", False),
            by=self.staff,
        )
        return self.proposed(proposal, self.page_of(proposal))
