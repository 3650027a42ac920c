"""This subject's sidebar items."""

from portal.alarms.models import Message
from portal.office.ui import navigation
from portal.office.ui.navigation import Item

SIDEBAR = [Item(navigation.OVERSIGHT, 25, Message, "notifications_active")]
