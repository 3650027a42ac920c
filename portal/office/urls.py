"""The back office's own addresses, beside those that Django's admin makes for each list."""

from django.contrib import admin
from django.contrib.auth.views import PasswordChangeView
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern, path, reverse
from django.views.i18n import set_language

from portal.office.acts import accounts, dealing, money, operations, oversight
from portal.office.logins import OwnPasswordForm


def own_password(request: HttpRequest) -> HttpResponseBase:
    return PasswordChangeView.as_view(
        form_class=OwnPasswordForm,
        success_url=reverse("admin:password_change_done"),
        extra_context=admin.site.each_context(request),
    )(request)


staff = admin.site.admin_view

patterns: list[URLPattern] = [
    # CSRF tokens live in the session, and the back office's session is not sent outside /office/.
    path("language/", set_language, name="language"),
    path("password_change/", staff(own_password)),
    path("customers/account/open/", staff(accounts.Open.as_view()), name="open"),
    path("customers/account/suggest/", staff(accounts.suggest), name="suggest"),
    path("customers/account/<int:id>/register/", staff(accounts.Register.as_view()), name="register"),
    path("customers/account/<int:id>/freeze/", staff(accounts.Freeze.as_view()), name="freeze"),
    path("customers/account/<int:id>/unfreeze/", staff(accounts.Unfreeze.as_view()), name="unfreeze"),
    path("funding/deposit/confirm/", staff(money.ConfirmDeposit.as_view()), name="deposit"),
    path("funding/withdrawal/<int:id>/pay/", staff(money.Pay.as_view()), name="pay"),
    path("funding/withdrawal/<int:id>/release/", staff(money.Release.as_view()), name="release"),
    path("customers/account/<int:id>/order/", staff(dealing.PlaceOrder.as_view()), name="place_order"),
    path("customers/account/<int:id>/flatten/", staff(dealing.Flatten.as_view()), name="flatten"),
    path("orders/order/<int:id>/amend/", staff(dealing.Amend.as_view()), name="amend"),
    path("orders/order/<int:id>/cancel/", staff(dealing.Cancel.as_view()), name="cancel"),
    path("orders/fill/<int:id>/error/", staff(oversight.TakeOverError.as_view()), name="error_trade"),
    path("orders/positionlimit/set/", staff(oversight.SetLimit.as_view()), name="set_limit"),
    path("orders/break/<int:id>/resolve/", staff(operations.Resolve.as_view()), name="resolve"),
    path("settlement/dayclose/<int:id>/prices/", staff(operations.EnterPrices.as_view()), name="settlements"),
]
