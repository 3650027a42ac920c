import pytest
from django.contrib.auth.models import Group, Permission
from django.urls import reverse
from django.utils import translation

from accounts.controls import roles
from accounts.controls.models import Agent, Broker, Proposal
from accounts.users.models import User
from tests.support.office import browser_of, confirm


@pytest.fixture(autouse=True)
def _in_english():
    """For lazy texts that a test reads after the response."""
    with translation.override("en"):
        yield


@pytest.fixture
def sign_in(world):
    return browser_of


@pytest.fixture
def office(world, sign_in):
    """A superuser's browser."""
    return sign_in(world.staff)


@pytest.fixture
def clerk(sign_in):
    """The browser of a member of staff with just these permissions."""

    def clerk(*permissions):
        user = User.objects.create(username=f"clerk{User.objects.count()}", is_staff=True)
        for app_label, codename in (name.split(".") for name in permissions):
            user.user_permissions.add(
                Permission.objects.get(content_type__app_label=app_label, codename=codename)
            )
        return sign_in(user)

    return clerk


@pytest.fixture
def approve(sign_in):
    """A second superuser approves the newest proposal."""
    approver = sign_in(User.objects.create(username="approver", is_staff=True, is_superuser=True))
    return lambda: confirm(
        approver, reverse("admin:approve_proposal", args=[Proposal.objects.latest("id").id])
    )


@pytest.fixture
def in_role(world):
    """A new login in a role. With a code, it is of that brokerage member."""
    roles.sync()  # A test that commits empties the groups.

    def in_role(role, code=None):
        user = User.objects.create(username=f"{role}{User.objects.count()}", is_staff=True)
        user.groups.add(Group.objects.get(name=role))
        if code:
            Agent.objects.create(
                user=user, broker=Broker.objects.get_or_create(code=code, name="Môi Giới Mẫu")[0]
            )
        return user

    return in_role
