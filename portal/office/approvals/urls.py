from portal.office.approvals import actions
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("controls/proposal/<int:id>/approve/", actions.Approve.as_view(), "approve_proposal"),
    staff_path("controls/proposal/<int:id>/reject/", actions.Reject.as_view(), "reject_proposal"),
]
