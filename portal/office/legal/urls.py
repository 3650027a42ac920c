from accounts.agreements.models import Agreement
from portal.office.legal import agreement_actions as agreements
from portal.office.legal import request_actions as requests
from portal.office.ui.pages import staff_path

patterns = [
    *(
        staff_path(
            f"agreements/agreement/draft/{kind}/", agreements.Draft.as_view(kind=kind), f"draft_{kind}"
        )
        for kind in Agreement.Kind
    ),
    staff_path("agreements/agreement/<int:id>/publish/", agreements.Publish.as_view(), "publish_agreement"),
    staff_path(
        "agreements/agreement/<int:id>/<slug:language>.pdf", agreements.agreement_file, "agreement_file"
    ),
    staff_path("agreements/acceptance/<int:id>.pdf", agreements.acceptance_file, "acceptance_file"),
    staff_path("customers/account/<int:id>/paper/", agreements.RecordPaper.as_view(), "record_paper"),
    staff_path("privacy/datarequest/receive/", requests.Receive.as_view(), "receive_request"),
    staff_path(
        "privacy/datarequest/<int:id>/acknowledge/", requests.Acknowledge.as_view(), "acknowledge_request"
    ),
    staff_path("privacy/datarequest/<int:id>/answer/", requests.Answer.as_view(), "answer_request"),
    staff_path("privacy/datarequest/<int:id>/erase/", requests.Erase.as_view(), "erase_data"),
]
