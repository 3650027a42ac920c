from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason, Unavailable

NOT_OWN_BANK_ACCOUNT = Reason(
    "not_own_bank_account",
    _("The bank account must be your own: its holder's name must be the applicant's, written in full."),
)
NO_REPRESENTATIVE = Reason("no_representative", _("An organisation must name its legal representative."))
DISCLOSURE_CHANGED = Reason(
    "disclosure_changed", _("The risk disclosure has changed. Read it and accept it again.")
)
MISSING_DOCUMENT = Reason("missing_document", _("This document is needed: {document}."))
DOCUMENT_TOO_LARGE = Reason("document_too_large", _("A document may be {megabytes} MB at most."))
IMAGE_TOO_LARGE = Reason("image_too_large", _("A photo may have {megapixels} megapixels at most."))
UNREADABLE_DOCUMENT = Reason(
    "unreadable_document", _("The file is not a JPEG, PNG or PDF, or it is damaged.")
)
EMPTY_ANSWER = Reason("empty_answer", _("Write an answer or add a document."))
NOTHING_ASKED = Reason("nothing_asked", _("This application is not waiting for an answer."))
APPLICATION_DECIDED = Reason("application_decided", _("This application is already decided."))
APPLICATION_BEHIND = Reason(
    "application_behind", _("An earlier application has this identity number. Decide that one first.")
)
APPLICATION_BUSY = Reason(
    "application_busy", _("The application is busy. Nothing was done; try again."), Unavailable
)
DEAD_APPLICATION_LINK = Reason(
    "dead_application_link", _("This link is wrong or has expired. Open the one in our latest e-mail.")
)
