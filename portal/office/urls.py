"""The back office's own addresses, beside those that Django's admin makes for each list."""

from django.contrib import admin
from django.contrib.auth.views import PasswordChangeView
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern, path, reverse
from django.views.i18n import set_language

from portal.api import converters  # noqa: F401
from portal.office import reports, security
from portal.office.acts import (
    accounts,
    applications,
    bank,
    days,
    dealing,
    expiry,
    logins,
    money,
    moving_in,
    operations,
    oversight,
    proposals,
    risk,
    rulebook,
)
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
    path("password_change/", staff(own_password), name="password_change"),
    path("security/", staff(security.own_page), name="security"),
    path("security/enrol/", staff(logins.Enrol.as_view()), name="enrol"),
    path("security/confirm/", staff(logins.Confirm.as_view()), name="confirm_factor"),
    path("security/recovery-codes/", staff(logins.RenewCodes.as_view()), name="renew_codes"),
    path("security/remove/", staff(logins.RemoveFactor.as_view()), name="remove_factor"),
    path("security/devices/<int:id>/revoke/", staff(logins.Revoke.as_view()), name="revoke_device"),
    path("users/user/<int:id>/unlock/", staff(logins.Unlock.as_view()), name="unlock"),
    path("users/user/<int:id>/reset-factor/", staff(logins.ResetFactor.as_view()), name="reset_factor"),
    path("customers/account/open/", staff(accounts.Open.as_view()), name="open"),
    path("customers/account/suggest/", staff(accounts.suggest), name="suggest"),
    path("customers/account/<int:id>/register/", staff(accounts.Register.as_view()), name="register"),
    path("customers/account/<int:id>/freeze/", staff(accounts.Freeze.as_view()), name="freeze"),
    path("customers/account/<int:id>/unfreeze/", staff(accounts.Unfreeze.as_view()), name="unfreeze"),
    path("customers/account/<int:id>/restrict/", staff(accounts.Restrict.as_view()), name="restrict"),
    path(
        "customers/account/<int:id>/lift/", staff(accounts.LiftRestriction.as_view()), name="lift_restriction"
    ),
    path("customers/account/<int:id>/close/", staff(accounts.Close.as_view()), name="close_account"),
    path("customers/account/<int:id>/reopen/", staff(accounts.Reopen.as_view()), name="reopen"),
    path("move-in/", staff(moving_in.Upload.as_view()), name="move_in"),
    path("move-in/<int:id>/", staff(moving_in.Confirm.as_view()), name="confirm_move"),
    path("move-in/<slug:name>.xlsx", staff(moving_in.template), name="move_template"),
    path("onboarding/application/<int:id>/ask/", staff(applications.Ask.as_view()), name="ask_application"),
    path(
        "onboarding/application/<int:id>/approve/",
        staff(applications.Approve.as_view()),
        name="approve_application",
    ),
    path(
        "onboarding/application/<int:id>/decline/",
        staff(applications.Decline.as_view()),
        name="decline_application",
    ),
    path("onboarding/document/<int:id>/", staff(applications.document), name="application_document"),
    path("funding/deposit/confirm/", staff(money.ConfirmDeposit.as_view()), name="deposit"),
    path("funding/bankstatement/upload/", staff(bank.Upload.as_view()), name="upload_statement"),
    path("funding/bankstatement/<int:id>/import/", staff(bank.Import.as_view()), name="import_statement"),
    path("funding/bankline/<int:id>/assign/", staff(bank.Assign.as_view()), name="assign"),
    path("funding/bankline/<int:id>/set-aside/", staff(bank.SetAside.as_view()), name="set_aside"),
    path("funding/withdrawal/<int:id>/pay/", staff(money.Pay.as_view()), name="pay"),
    path("funding/withdrawal/<int:id>/release/", staff(money.Release.as_view()), name="release"),
    path("funding/withdrawal/<int:id>/return/", staff(money.Return.as_view()), name="return"),
    path("funding/paymentlist/new/", staff(money.ListPayments.as_view()), name="list_payments"),
    path("funding/paymentlist/<int:id>.xlsx", staff(reports.payment_file), name="payment_file"),
    path("customers/account/<int:id>/adjust/", staff(money.Adjust.as_view()), name="adjust"),
    path("customers/account/<int:id>/bank/", staff(money.ChangeBankAccount.as_view()), name="change_bank"),
    path("controls/proposal/<int:id>/approve/", staff(proposals.Approve.as_view()), name="approve_proposal"),
    path("controls/proposal/<int:id>/reject/", staff(proposals.Reject.as_view()), name="reject_proposal"),
    path("customers/account/<int:id>/order/", staff(dealing.PlaceOrder.as_view()), name="place_order"),
    path("customers/account/<int:id>/flatten/", staff(dealing.Flatten.as_view()), name="flatten"),
    path("orders/order/<int:id>/amend/", staff(dealing.Amend.as_view()), name="amend"),
    path("orders/order/<int:id>/cancel/", staff(dealing.Cancel.as_view()), name="cancel"),
    path("orders/fill/<int:id>/error/", staff(oversight.TakeOverError.as_view()), name="error_trade"),
    path("orders/positionlimit/set/", staff(oversight.SetLimit.as_view()), name="set_limit"),
    path("orders/break/<int:id>/resolve/", staff(operations.Resolve.as_view()), name="resolve"),
    path("settlement/dayclose/<int:id>/prices/", staff(days.EnterPrices.as_view()), name="settlements"),
    path("markets/settlementprice/enter/", staff(days.EnterOnePrice.as_view()), name="enter_price"),
    path("markets/settlementprice/import/", staff(days.ImportPrices.as_view()), name="import_prices"),
    path("settlement/reconciliation/new/", staff(days.Reconcile.as_view()), name="reconcile"),
    path("settlement/transfer/new/", staff(days.RecordTransfer.as_view()), name="transfer"),
    path("books/", staff(reports.member_books), name="books"),
    path(
        "statements/<int:id>/<period:period>.<file_kind:kind>",
        staff(reports.statement_file),
        name="statement_file",
    ),
    path("decide/<slug:table>/", staff(rulebook.EnterFigure.as_view()), name="enter_figure"),
    path("decide/<slug:table>/import/", staff(rulebook.ImportFigures.as_view()), name="import_figures"),
    path("markets/decision/<int:id>/confirm/", staff(rulebook.Confirm.as_view()), name="confirm_decision"),
    path("markets/measure/new/", staff(rulebook.Impose.as_view()), name="impose"),
    path("risk-board/", staff(reports.risk_board), name="risk_board"),
    path("stress-test/", staff(risk.Stress.as_view()), name="stress"),
    path("customers/account/<int:id>/call/", staff(risk.CallSooner.as_view()), name="call_sooner"),
    path("customers/account/<int:id>/force/", staff(risk.ForceClose.as_view()), name="force_close"),
    path("risk/forcedclose/<int:id>/approve/", staff(risk.Approve.as_view()), name="approve_close"),
    path("customers/account/<int:id>/quote/", staff(expiry.RequestQuote.as_view()), name="request_quote"),
    path("risk/quoteorder/<int:id>/fill/", staff(expiry.FillQuote.as_view()), name="fill_quote"),
    path("risk/quoteorder/<int:id>/decline/", staff(expiry.DeclineQuote.as_view()), name="decline_quote"),
    path(
        "customers/account/<int:id>/register-delivery/",
        staff(expiry.RegisterDelivery.as_view()),
        name="register_delivery",
    ),
    path(
        "customers/account/<int:id>/delivery/", staff(expiry.RecordDelivery.as_view()), name="record_delivery"
    ),
]
