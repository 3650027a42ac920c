from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason, Unavailable

MISSING_VALUE = Reason("missing_value", _("Line {line}: the column “{column}” is empty."))
TWO_AMOUNTS = Reason("two_amounts", _("Line {line} has both a debit and a credit."))
UNKNOWN_SIDE = Reason("unknown_side", _("Line {line} does not say whether it is a debit or a credit."))
NO_TRANSACTIONS = Reason("no_transactions", _("The statement holds no transactions."))
OTHER_BANK_ACCOUNT = Reason(
    "other_bank_account", _("This is for the bank account {given}. Customers pay into {expected}.")
)
WRONG_BALANCE = Reason(
    "wrong_balance",
    _(
        "Line {line} gives a balance of {stated:vnd}, but the transactions lead to {computed:vnd}. "
        "A line is missing or was changed: export the statement again, with no filter."
    ),
)
WRONG_TOTAL = Reason(
    "wrong_total",
    _(
        "Line {line} gives a total of {stated:vnd}, but the transactions add up to {computed:vnd}. "
        "A line is missing or was changed: export the statement again, with no filter."
    ),
)
BANK_BUSY = Reason(
    "bank_busy", _("Other transfers are being recorded. Nothing was done; try again."), Unavailable
)
DUPLICATE_DEPOSIT = Reason(
    "duplicate_deposit",
    _("The transfer {bank_reference} was already credited: {amount:vnd} to account {account}."),
)
POSSIBLE_DUPLICATE = Reason(
    "possible_duplicate",
    _(
        "Account {account} already has a transfer of {amount:vnd} from about that day: {bank_reference}. "
        "Credit this one only if it is a separate transfer, and say that it is."
    ),
)
LINE_DECIDED = Reason("line_decided", _("This bank line has already been dealt with."))
