from portal.office.rulebook import actions, confirming, product_pages
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("products/", product_pages.product_list, "products"),
    staff_path("products/new/", product_pages.AddProduct.as_view(), "add_product"),
    staff_path("products/confirm/", confirming.ConfirmFigures.as_view(), "confirm_figures"),
    staff_path("products/<slug:code>/correct/", product_pages.CorrectProduct.as_view(), "correct_product"),
    staff_path("decide/<slug:table>/", actions.EnterFigure.as_view(), "enter_figure"),
    staff_path("decide/<slug:table>/import/", actions.ImportFigures.as_view(), "import_figures"),
    staff_path("markets/decision/import/<int:id>/", actions.PreviewFigures.as_view(), "preview_figures"),
    staff_path("markets/decision/<int:id>/confirm/", actions.Confirm.as_view(), "confirm_decision"),
    staff_path("markets/measure/new/", actions.Impose.as_view(), "impose"),
]
