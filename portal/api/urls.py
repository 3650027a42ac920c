from datetime import date

from django.urls import path, register_converter
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerView

from portal.api.views import account, auth, feed, markets, money, office, orders


class IsoDate:
    regex = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
    to_python = staticmethod(date.fromisoformat)
    to_url = staticmethod(date.isoformat)


register_converter(IsoDate, "date")

urlpatterns = [
    path("schema", SpectacularAPIView.as_view(), name="schema"),
    path("docs", SpectacularSwaggerView.as_view(url_name="schema")),
    path("auth/token", auth.Token.as_view()),
    path("auth/password", auth.Password.as_view()),
    path("account", account.AccountFigures.as_view()),
    path("positions", account.Positions.as_view()),
    path("margin-calls", account.MarginCalls.as_view()),
    path("notices", account.Notices.as_view()),
    path("products", markets.Products.as_view()),
    path("contracts/<slug:code>", markets.OneContract.as_view()),
    path("quotes", markets.Quotes.as_view()),
    path("orders", orders.Orders.as_view()),
    path("orders/preview", orders.Preview.as_view()),
    path("orders/<int:id>", orders.OneOrder.as_view()),
    path("orders/<int:id>/steps", orders.Steps.as_view()),
    path("orders/oco", orders.Pair.as_view()),
    path("orders/cancel-all", orders.CancelAll.as_view()),
    path("positions/<slug:contract>/close", orders.ClosePosition.as_view()),
    path("positions/flatten", orders.Flatten.as_view()),
    path("fills", orders.Fills.as_view()),
    path("fills/<int:id>", orders.Confirmation.as_view()),
    path("deposit-instructions", money.DepositInstructions.as_view()),
    path("bank-account", money.OwnBankAccount.as_view()),
    path("withdrawals", money.Withdrawals.as_view()),
    path("withdrawals/<int:id>", money.OneWithdrawal.as_view()),
    path("ledger", money.Movements.as_view()),
    path("statements/<date:date>", money.DailyStatement.as_view()),
    path("feed/prices", feed.Prices.as_view()),
    path("office/accounts", office.Accounts.as_view()),
    path("office/accounts/<slug:number>", office.OneAccount.as_view()),
    path("office/accounts/<slug:number>/register", office.Registration.as_view()),
    path("office/accounts/<slug:number>/orders", office.OrderForCustomer.as_view()),
    path("office/fills/<int:id>/error", office.ErrorTrade.as_view()),
    path("office/corrections", office.Corrections.as_view()),
    path("office/breaks", office.Breaks.as_view()),
    path("office/deposits", office.Deposits.as_view()),
    path("office/withdrawals", office.Withdrawals.as_view()),
    path("office/withdrawals/<int:id>/pay", office.Payment.as_view()),
    path("office/withdrawals/<int:id>/release", office.Release.as_view()),
    path("office/margin-calls", office.MarginCalls.as_view()),
]
