from portal.office.dealing import actions, ticket
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("customers/account/<int:id>/order/", ticket.PlaceOrder.as_view(), "place_order"),
    staff_path("customers/account/<int:id>/order/outlook/", ticket.live_outlook, "order_outlook"),
    staff_path("customers/account/<int:id>/flatten/", actions.Flatten.as_view(), "flatten"),
    staff_path("orders/order/<int:id>/amend/", actions.Amend.as_view(), "amend"),
    staff_path("orders/order/<int:id>/cancel/", actions.Cancel.as_view(), "cancel"),
    staff_path("phone_orders/phoneorder/<int:id>/answer/", actions.AnswerDispute.as_view(), "answer_dispute"),
]
