from portal.api import converters  # noqa: F401
from portal.office.days import actions, pages
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("settlement/dayclose/<int:id>/prices/", actions.EnterPrices.as_view(), "settlements"),
    staff_path("markets/settlementprice/enter/", actions.EnterOnePrice.as_view(), "enter_price"),
    staff_path("markets/settlementprice/import/", actions.ImportPrices.as_view(), "import_prices"),
    staff_path("settlement/reconciliation/new/", actions.Reconcile.as_view(), "reconcile"),
    staff_path(
        "statements/<int:id>/<period:period>.<file_kind:kind>", pages.statement_file, "statement_file"
    ),
]
