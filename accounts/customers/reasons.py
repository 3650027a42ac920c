from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason

DUPLICATE_CUSTOMER = Reason(
    "duplicate_customer", _("This customer already has account {account}. A customer may hold only one.")
)
INVALID_IDENTITY = Reason(
    "invalid_identity",
    _(
        "{id_number} is not a number of that document. A citizen id has 12 digits, a business "
        "registration 10 or 13, and a passport 6 to 20 letters and digits."
    ),
)
WRONG_DOCUMENT = Reason(
    "wrong_document",
    _("An organisation is known by its business registration, an individual by a citizen id or passport."),
)
UNDER_AGE = Reason("under_age", _("An individual needs a date of birth at least {years} years ago."))
EXCHANGE_ID_TAKEN = Reason("exchange_id_taken", _("Another account has the exchange id {exchange_id}."))
ALREADY_REGISTERED = Reason(
    "already_registered", _("This account already has the exchange id {exchange_id}.")
)
ACCOUNT_PENDING = Reason("account_pending", _("The account is not yet registered with MXV."))
ACCOUNT_FROZEN = Reason("account_frozen", _("The account is frozen. Please contact us."))
ACCOUNT_CLOSED = Reason("account_closed", _("The account is closed. It must be reopened first."))
WRONG_STATUS = Reason("wrong_standing", _("That cannot be done to an account whose status is “{status}”."))
NO_REASON = Reason("no_reason", _("Give a reason."))
NOT_AN_ORGANIZATION = Reason("not_an_organization", _("The member's own account is an organisation's."))
