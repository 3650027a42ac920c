from portal.office.books import actions, pages
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("settlement/transfer/new/", actions.RecordTransfer.as_view(), "transfer"),
    staff_path("books/", pages.member_books, "books"),
]
