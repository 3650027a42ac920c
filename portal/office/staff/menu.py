"""This subject's sidebar items."""

from django.contrib.auth.models import Group
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import Broker
from accounts.users.models import User
from portal.office.ui import navigation
from portal.office.ui.navigation import Item, Page

SIDEBAR = [
    Item(navigation.STAFF, 10, Page(_("Sign-in and security"), "security"), "shield_lock"),
    Item(navigation.STAFF, 20, User, "badge"),
    Item(navigation.STAFF, 30, Group, "key"),
    Item(navigation.STAFF, 40, Broker, "handshake"),
    Item(
        navigation.STAFF,
        50,
        Page(_("The member's details"), "member_profile", "member.change_profile"),
        "storefront",
    ),
]
