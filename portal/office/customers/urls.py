from portal.office.customers import (
    account_status,
    actions,
    application_actions,
    containment,
    customer_import,
    records,
)
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("customers/account/open/", actions.Open.as_view(), "open"),
    staff_path("customers/account/suggest/", actions.suggest, "suggest"),
    staff_path("customers/account/<int:id>/register/", actions.Register.as_view(), "register"),
    staff_path("customers/account/<int:id>/freeze/", account_status.Freeze.as_view(), "freeze"),
    staff_path("customers/account/<int:id>/unfreeze/", account_status.Unfreeze.as_view(), "unfreeze"),
    staff_path("customers/account/<int:id>/restrict/", account_status.Restrict.as_view(), "restrict"),
    staff_path(
        "customers/account/<int:id>/lift/", account_status.LiftRestriction.as_view(), "lift_restriction"
    ),
    staff_path("customers/account/<int:id>/close/", account_status.Close.as_view(), "close_account"),
    staff_path("customers/account/<int:id>/reopen/", account_status.Reopen.as_view(), "reopen"),
    staff_path("customers/account/<int:id>/contain/", containment.Contain.as_view(), "contain"),
    staff_path(
        "customers/account/<int:id>/restore-login/", containment.RestoreLogin.as_view(), "restore_login"
    ),
    staff_path("customers/account/<int:id>/details/", records.ChangeDetails.as_view(), "change_details"),
    staff_path("customers/account/<int:id>/note/", records.AddNote.as_view(), "add_note"),
    staff_path("customers/account/<int:id>/file/", records.CustomersFile.as_view(), "customers_file"),
    staff_path("customers/account/<int:id>/audit-file/", records.AuditorsFile.as_view(), "auditors_file"),
    staff_path("customers/account/<int:id>/check/", containment.RecordCheck.as_view(), "record_check"),
    staff_path("move-in/", customer_import.Upload.as_view(), "move_in"),
    staff_path("move-in/<int:id>/", customer_import.Confirm.as_view(), "confirm_move"),
    staff_path("move-in/<slug:name>.xlsx", customer_import.template, "move_template"),
    staff_path("onboarding/application/<int:id>/ask/", application_actions.Ask.as_view(), "ask_application"),
    staff_path(
        "onboarding/application/<int:id>/approve/",
        application_actions.Approve.as_view(),
        "approve_application",
    ),
    staff_path(
        "onboarding/application/<int:id>/decline/",
        application_actions.Decline.as_view(),
        "decline_application",
    ),
    staff_path("onboarding/document/<int:id>/", application_actions.document, "application_document"),
]
