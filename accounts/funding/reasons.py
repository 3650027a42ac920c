from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason, Unavailable

MISSING_VALUE = Reason("missing_value", _("Line {line}: the column “{column}” is empty."))
TWO_AMOUNTS = Reason("two_amounts", _("Line {line} has both a debit and a credit."))
UNKNOWN_SIDE = Reason("unknown_side", _("Line {line} does not say whether it is a debit or a credit."))
NO_TRANSACTIONS = Reason("no_transactions", _("The statement holds no transactions."))
OTHER_BANK_ACCOUNT = Reason(
    "other_bank_account", _("This is for the bank account {given}. Customers pay into {expected}.")
)
OTHER_CURRENCY = Reason("other_currency", _("This statement is in {currency}. Customers pay in dong."))
INCOMPLETE_STATEMENT = Reason(
    "incomplete_statement",
    _("The MT940 statement that ends at line {line} lacks its account or a balance. Export it again."),
)
UNREADABLE_FIELD = Reason(
    "unreadable_field",
    _("Line {line}: “{value}” is not an MT940 field with a date and an amount in whole dong."),
)
UNREADABLE_ENTRY = Reason(
    "unreadable_entry",
    _("Entry {line}: {element} is “{value}”, which cannot be read. Export the file again."),
)
DAMAGED_XML = Reason("damaged_xml", _("The XML is damaged or cut short at line {line}. Export it again."))
UNSAFE_XML = Reason("unsafe_xml", _("The XML declares a document type, which no camt.053 statement does."))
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
SAME_ACCOUNT = Reason("same_account", _("The deposit is already in account {account}."))
DEPOSIT_MOVED = Reason("deposit_moved", _("The deposit has since been moved to account {account}."))
WRONG_DIRECTION = Reason(
    "wrong_direction", _("That bank line is for another amount, or its money went the other way.")
)
COVER_EXCEEDS_DEFICIT = Reason(
    "cover_exceeds_deficit", _("Account {account} has {uncovered:vnd} of deficit that is not yet covered.")
)
NOT_PAYABLE = Reason(
    "not_payable", _("Withdrawal #{withdrawal} is not an approved one of {amount:vnd} that awaits its debit.")
)
