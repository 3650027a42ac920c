from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason, Unavailable

FILE_NAMES = {"customers": _("Customers"), "positions": _("Positions")}

UNFIT_CELL = Reason("unfit_cell", _("Line {line}, column “{column}”: “{value}” will not do. {advice}"))
TOO_MANY_TO_MOVE = Reason(
    "too_many_to_move", _("Move {most:number} lines at most at a time. Split the file.")
)
NOBODY_TO_MOVE = Reason("nobody_to_move", _("The file has no lines under its header."))
REPEATED_VALUE = Reason("repeated_value", _("{value} is on line {first} too."))
ACCOUNT_NUMBER_TAKEN = Reason("account_number_taken", _("Somebody else has the account number {number}."))
UNKNOWN_OWNER = Reason("unknown_owner", _("{owner} names no line of the customers' file, or more than one."))
BOTH_SIDES = Reason(
    "both_sides", _("This account is both long and short in {contract}. Give the net position.")
)
POSITIONS_UNREGISTERED = Reason(
    "positions_unregistered", _("This customer has positions, and so needs an exchange id.")
)
MOVED_OTHERWISE = Reason(
    "moved_otherwise",
    _(
        "This customer was already moved in as {account} with {cash:vnd}. The number, balance or "
        "positions differ."
    ),
)
MOVED_BEFORE = Reason("moved_before", _("Line {line} was moved in before, with the same figures."))
ALL_MOVED_IN = Reason("all_moved_in", _("Everybody in these files has been moved in already."))
FAULTY_FILES = Reason("faulty_files", _("Nothing was moved in. Faults in the files: {count}."))
MOVE_UNDER_WAY = Reason(
    "move_under_way", _("Customers are being moved in just now. Try again in a minute."), Unavailable
)
