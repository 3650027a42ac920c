from portal.office.dealing import actions
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("customers/account/<int:id>/order/", actions.PlaceOrder.as_view(), "place_order"),
    staff_path("customers/account/<int:id>/flatten/", actions.Flatten.as_view(), "flatten"),
    staff_path("orders/order/<int:id>/amend/", actions.Amend.as_view(), "amend"),
    staff_path("orders/order/<int:id>/cancel/", actions.Cancel.as_view(), "cancel"),
]
