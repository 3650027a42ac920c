from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason, Refusal, TooManyRequests, Unavailable


class WrongGuess(Refusal):
    """A wrong password or code. It counts towards a lock-out."""


WRONG_CREDENTIALS = Reason("wrong_credentials", _("The username or the password is wrong."), WrongGuess)
WRONG_PASSWORD = Reason("wrong_password", _("The password is wrong."), WrongGuess)
WRONG_OTP = Reason(
    "wrong_otp", _("The code is wrong or was already used. Enter the next one from your app."), WrongGuess
)
OTP_REQUIRED = Reason("otp_required", _("Enter the code from your authenticator app, or a recovery code."))
LOCKED_OUT = Reason(
    "locked_out",
    _("Too many wrong passwords or codes. Try again in {minutes} min, or contact us."),
    TooManyRequests,
)
ENROLMENT_REQUIRED = Reason(
    "enrolment_required", _("Staff must first set up two-step verification in the back office.")
)
ALREADY_ENROLLED = Reason("already_enrolled", _("Two-step verification is already on."))
NOT_ENROLLED = Reason("not_enrolled", _("Two-step verification is not set up."))
OWN_FACTOR = Reason("own_factor", _("Turn off your own two-step verification with your password and a code."))
TOKEN_REQUIRED = Reason("token_required", _("Send this request with a token that is still valid."))
DEAD_LINK = Reason("dead_link", _("This link has expired or was already used."))
MAIL_UNAVAILABLE = Reason(
    "mail_unavailable", _("E-mail cannot be sent just now. Try again in a few minutes."), Unavailable
)
