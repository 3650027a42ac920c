from portal.office.oversight import actions, recovery
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("orders/fill/<int:id>/error/", actions.TakeOverError.as_view(), "error_trade"),
    staff_path("orders/break/<int:id>/resolve/", actions.Resolve.as_view(), "resolve"),
    staff_path("orders/break/<int:id>/fill/", recovery.BookMissedFill.as_view(), "missed_fill"),
    staff_path("orders/break/<int:id>/end/", recovery.EndOrder.as_view(), "end_order"),
]
