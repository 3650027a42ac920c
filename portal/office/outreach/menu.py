"""This subject's sidebar items."""

from accounts.announcements.models import Announcement
from portal.office.ui import navigation
from portal.office.ui.navigation import Item

SIDEBAR = [Item(navigation.CUSTOMERS, 35, Announcement, "campaign")]
