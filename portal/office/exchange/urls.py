from portal.office.exchange import symbols
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("symbols/", symbols.symbols, "symbols"),
    staff_path("symbols/<str:dialect>/<str:product>/", symbols.ChangeSymbol.as_view(), "change_symbol"),
]
