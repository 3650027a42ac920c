from portal.office.risk import actions, pages
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("orders/positionlimit/set/", actions.SetLimit.as_view(), "set_limit"),
    staff_path("risk-board/", pages.risk_board, "risk_board"),
    staff_path("stress-test/", actions.Stress.as_view(), "stress"),
    staff_path("customers/account/<int:id>/call/", actions.CallSooner.as_view(), "call_sooner"),
    staff_path("customers/account/<int:id>/force/", actions.ForceClose.as_view(), "force_close"),
    staff_path("risk/forcedclose/<int:id>/approve/", actions.Approve.as_view(), "approve_close"),
]
