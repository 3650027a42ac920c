from django.urls import path

from portal.api.customers import views

urlpatterns = [
    path("profile", views.Profile.as_view()),
    path("profile/email", views.NewEmail.as_view()),
    path("profile/email/confirm", views.ContactConfirmation.as_view(), {"detail": "email"}),
    path("profile/phone", views.NewPhone.as_view()),
    path("profile/phone/confirm", views.ContactConfirmation.as_view(), {"detail": "phone"}),
    path("profile/file", views.OwnFile.as_view()),
    path("office/accounts/<slug:number>/details", views.Details.as_view()),
    path("office/accounts/<slug:number>/withdrawals", views.WithdrawalForCustomer.as_view()),
]
