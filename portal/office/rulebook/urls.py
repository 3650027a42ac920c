from portal.office.rulebook import actions
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("decide/<slug:table>/", actions.EnterFigure.as_view(), "enter_figure"),
    staff_path("decide/<slug:table>/import/", actions.ImportFigures.as_view(), "import_figures"),
    staff_path("markets/decision/import/<int:id>/", actions.PreviewFigures.as_view(), "preview_figures"),
    staff_path("markets/decision/<int:id>/confirm/", actions.Confirm.as_view(), "confirm_decision"),
    staff_path("markets/measure/new/", actions.Impose.as_view(), "impose"),
]
