from django.urls import path

from portal.api.legal import agreements, phone_orders, privacy

patterns = [
    path("agreements", agreements.Agreements.as_view()),
    path("agreements/<int:id>/accept", agreements.Accept.as_view()),
    path("acceptances", agreements.Acceptances.as_view()),
    path("acceptances/<int:id>.pdf", agreements.AcceptedCopy.as_view()),
    path("awaiting-confirmation", phone_orders.Awaiting.as_view()),
    path("phone-orders", phone_orders.PhoneOrders.as_view()),
    path("phone-orders/confirm", phone_orders.Confirm.as_view()),
    path("phone-orders/<int:id>/dispute", phone_orders.Dispute.as_view()),
    path("data-requests", privacy.DataRequests.as_view()),
    path("office/agreements", agreements.OfficeAgreements.as_view()),
    path("office/agreements/<int:id>/publish", agreements.Publish.as_view()),
    path("office/acceptances", agreements.OfficeAcceptances.as_view()),
    path("office/acceptances/<int:id>.pdf", agreements.OfficeCopy.as_view()),
    path("office/accounts/<slug:number>/orders", phone_orders.OrderForCustomer.as_view()),
    path("office/accounts/<slug:number>/phone-orders", phone_orders.InstructedOrder.as_view()),
    path("office/orders/<int:id>/amend", phone_orders.Amend.as_view()),
    path("office/orders/<int:id>/cancel", phone_orders.Cancel.as_view()),
    path("office/phone-orders", phone_orders.OfficePhoneOrders.as_view()),
    path("office/phone-orders/<int:id>/resolve", phone_orders.Resolve.as_view()),
    path("office/data-requests", privacy.OfficeDataRequests.as_view()),
    path("office/data-requests/<int:id>/acknowledge", privacy.Acknowledge.as_view()),
    path("office/data-requests/<int:id>/answer", privacy.Answer.as_view()),
    path("office/data-requests/<int:id>/erase", privacy.Erase.as_view()),
]
