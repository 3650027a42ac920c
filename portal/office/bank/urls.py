from portal.office.bank import actions
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("funding/bankstatement/upload/", actions.Upload.as_view(), "upload_statement"),
    staff_path("funding/bankstatement/<int:id>/import/", actions.Import.as_view(), "import_statement"),
    staff_path("funding/bankline/<int:id>/assign/", actions.Assign.as_view(), "assign"),
    staff_path("funding/bankline/<int:id>/set-aside/", actions.SetAside.as_view(), "set_aside"),
]
