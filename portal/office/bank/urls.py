from portal.office.bank import actions, book_actions
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("funding/bankstatement/upload/", actions.Upload.as_view(), "upload_statement"),
    staff_path("funding/bankstatement/<int:id>/import/", actions.Import.as_view(), "import_statement"),
    staff_path("funding/bankline/<int:id>/assign/", actions.Assign.as_view(), "assign"),
    staff_path("funding/bankline/<int:id>/set-aside/", actions.SetAside.as_view(), "set_aside"),
    staff_path("funding/bankline/<int:id>/book/", book_actions.BookLine.as_view(), "book_line"),
    staff_path("funding/bankdebit/<int:id>/book/", book_actions.BookDebit.as_view(), "book_debit"),
    staff_path("funding/bankdebit/<int:id>/pair/", book_actions.Pair.as_view(), "pair_debit"),
    staff_path(
        "funding/bankdebit/<int:id>/set-aside/", book_actions.SetDebitAside.as_view(), "set_debit_aside"
    ),
    staff_path("funding/bankentry/new/", book_actions.RecordEntry.as_view(), "bank_entry"),
    staff_path("funding/deposit/<int:id>/move/", book_actions.MoveDeposit.as_view(), "move_deposit"),
    staff_path("customers/account/<int:id>/cover/", book_actions.Cover.as_view(), "cover_deficit"),
]
