"""The risk disclosure that applicants accept.

Any change of wording, in either language, needs a new version.
"""

from django.utils.translation import gettext_lazy as _

VERSION = "2"
IN_FORCE = ("1", VERSION)
"""Version 1 says the same, and differs only in how its Vietnamese addresses the applicant."""
PARAGRAPHS = [
    _(
        "Commodity futures are traded on margin. A small move in price can cost you all the money in your "
        "account, and more. You must repay any deficit."
    ),
    _(
        "If your margin falls short, you must add money at short notice. Otherwise we may cancel your orders "
        "and close your positions at a loss, without your consent."
    ),
    _(
        "Price limits, thin markets and system failures can keep you from closing a position. A stop order "
        "does not guarantee its price."
    ),
    _(
        "Exchange rates and fees affect your result, and margins can be raised at any time. A position not "
        "closed before its deadline may be closed for you or go to delivery."
    ),
    _("Nobody can promise you a profit. Trade only with money that you can afford to lose."),
]
