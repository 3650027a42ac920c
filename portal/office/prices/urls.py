from portal.office.prices import actions
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("markets/heldprice/<int:id>/accept/", actions.Accept.as_view(), "accept_price"),
    staff_path("markets/heldprice/<int:id>/dismiss/", actions.Dismiss.as_view(), "dismiss_price"),
]
