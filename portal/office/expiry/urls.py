from portal.office.expiry import actions
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("customers/account/<int:id>/quote/", actions.RequestQuote.as_view(), "request_quote"),
    staff_path("risk/quoteorder/<int:id>/fill/", actions.FillQuote.as_view(), "fill_quote"),
    staff_path("risk/quoteorder/<int:id>/decline/", actions.DeclineQuote.as_view(), "decline_quote"),
    staff_path(
        "customers/account/<int:id>/register-delivery/",
        actions.RegisterDelivery.as_view(),
        "register_delivery",
    ),
    staff_path("customers/account/<int:id>/delivery/", actions.RecordDelivery.as_view(), "record_delivery"),
]
