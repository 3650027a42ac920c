"""One superuser cannot become two people."""

import pytest
from django.contrib.auth.models import Group, Permission
from django.test import Client
from django.urls import reverse

from accounts.controls import proposals, staff
from accounts.controls.models import Agent, Broker, Proposal
from accounts.users import logins
from accounts.users.models import User
from portal.office.ui.cells import list_of, page_of
from tests.support.office import confirm, shown
from tests.support.otp import enrol

PASSWORD = "a long new password"
TWICE = {"password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def mai(in_role):
    user = in_role("cashier")
    user.set_password("mai-password")
    user.save()
    return user


def edit(office, user, **changes):
    given = {"username": user.username, "is_active": "on", "groups": [g.id for g in user.groups.all()]}
    return office.post(page_of(user), given | changes, follow=True)


def approval():
    return reverse("admin:approve_proposal", args=[Proposal.objects.latest("id").id])


def test_the_only_superuser_makes_the_second_person_alone_and_the_third_with_them(office, in_role, sign_in):
    for name in ("mai", "lan"):
        office.post(
            f"{list_of(User)}add/", {"username": name, "groups": Group.objects.get(name="risk").id, **TWICE}
        )
    assert set(User.objects.values_list("username", flat=True)) == {"staff", "mai"}
    assert "another member of staff must approve" in confirm(office, approval()).text
    User.objects.update(must_change_password=False)
    second = sign_in(User.objects.get(username="mai"))
    page = second.get(approval())
    assert {row.proposed for row in shown(page).values()} == {"lan", "risk"}

    confirm(second, approval())

    lan = User.objects.get(username="lan")
    assert (lan.is_staff, lan.check_password(PASSWORD), lan.groups.get().name) == (True, True, "risk")
    assert lan.password not in str(Proposal.objects.get().terms)


def test_a_password_that_a_colleague_chose_must_be_changed_first(office):
    office.post(f"{list_of(User)}add/", {"username": "mai", **TWICE})
    browser, url = Client(), reverse("admin:password_change")
    browser.post("/office/login/", {"username": "mai", "password": PASSWORD})
    for new, status in ((PASSWORD, 302), ("only mai knows this", 200)):
        assert browser.get("/office/").url == url
        browser.post(url, {"old_password": PASSWORD, "new_password1": new, "new_password2": new})
        assert browser.get("/office/").status_code == status


def test_every_way_to_more_rights_or_into_a_colleagues_login_waits(world, office, mai, approve):
    enrol(mai, "mai-password")
    risk, right = Group.objects.get(name="risk"), Permission.objects.get(codename="add_decision")
    own, broker = Group.objects.create(name="own"), Broker.objects.create(code="001", name="Môi Giới Mẫu")
    agents = {"agent_set-TOTAL_FORMS": 1, "agent_set-INITIAL_FORMS": 0, "agent_set-0-user": mai.id}
    doors = [
        (lambda: edit(office, mai, groups=[risk.id]), lambda: risk in mai.groups.all()),
        (lambda: edit(office, mai, user_permissions=[right.id]), mai.user_permissions.exists),
        (lambda: edit(office, mai, email="boss@example.invalid"), lambda: mai.email),
        (
            lambda: office.post(f"{list_of(User)}+{mai.id}/password/", TWICE),
            lambda: mai.check_password(PASSWORD),
        ),
        (
            lambda: office.post(reverse("admin:reset_factor", args=[mai.id])),
            lambda: not logins.is_enrolled(mai),
        ),
        (lambda: office.post(page_of(own), {"name": "own", "permissions": right.id}), own.permissions.exists),
        (
            lambda: office.post(page_of(broker), {"code": "001", "name": "Mẫu", **agents}),
            Agent.objects.exists,
        ),
        (lambda: edit(office, mai, is_superuser="on"), lambda: mai.is_superuser),
    ]
    for number, (ask, is_done) in enumerate(doors):
        ask()
        mai.refresh_from_db()
        assert not is_done(), number
        approve()
        mai.refresh_from_db()
        assert is_done(), number


def test_disabling_is_immediate_but_does_not_leave_the_superuser_free_to_act_alone(world, office, mai):
    api = world.api(mai)
    edit(office, mai, is_active="", groups=[])
    office.post(f"{list_of(User)}add/", {"username": "puppet", "is_superuser": "on", **TWICE})

    assert (api.get("office/deposits").status_code, mai.groups.exists()) == (401, True)
    assert (User.objects.count(), Proposal.objects.count()) == (2, 2)
    assert "Decide on it first" in edit(office, mai).text
    assert "cannot disable your own" in edit(office, world.staff, is_active="", is_superuser="on").text


def test_a_group_with_members_cannot_be_deleted(office, mai):
    own = Group.objects.create(name="own")
    mai.groups.set([own])
    assert office.post(f"{list_of(Group)}{own.id}/delete/", {"post": "yes"}).status_code == 403
    office.post(list_of(Group), {"action": "delete_selected", "_selected_action": own.id, "post": "yes"})
    assert mai.groups.exists()


def test_what_a_disabled_superuser_proposed_cannot_be_approved(world, mai):
    proposal = staff.add_login(password=PASSWORD, values={"username": "puppet"}, by=world.staff)
    User.objects.filter(id=world.staff.id).update(is_active=False)
    refused = world.api(mai).post(f"office/proposals/{proposal.id}/approve").json()
    assert (refused["code"], proposals.rows(proposal)[0].proposed) == ("not_a_superuser", "puppet")
