from portal.api import converters  # noqa: F401
from portal.office.days import pages, prices, reconciling, revisions
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("settlement/dayclose/<int:id>/prices/", prices.EnterPrices.as_view(), "settlements"),
    staff_path("markets/settlementprice/enter/", prices.EnterOnePrice.as_view(), "enter_price"),
    staff_path("markets/settlementprice/import/", prices.ImportPrices.as_view(), "import_prices"),
    staff_path("markets/settlementprice/import/<int:id>/", prices.PreviewPrices.as_view(), "preview_prices"),
    staff_path(
        "settlement/reconciliation/new/<int:id>/", reconciling.Preview.as_view(), "preview_reconciliation"
    ),
    staff_path("settlement/reconciliation/new/", reconciling.Reconcile.as_view(), "reconcile"),
    staff_path("settlement/restatement/new/", revisions.Restate.as_view(), "restate"),
    staff_path("settlement/finalprice/new/", revisions.EnterFinalPrice.as_view(), "final_price"),
    staff_path(
        "statements/<int:id>/<period:period>.<file_kind:kind>", pages.statement_file, "statement_file"
    ),
]
