"""The tags that CQG takes in each message, from its pages under help.cqg.com/apihelp/Documents.

Those pages could be read only in part. Tags from beyond that part are assumed, and are listed apart.
"""

from typing import NamedTuple

from trading.exchange.fix.wire import Message


class Tags(NamedTuple):
    required: set[int]
    optional: set[int]
    assumed: frozenset[int] = frozenset()


_HEADER = {8, 9, 10, 34, 35, 43, 49, 50, 52, 56, 115, 116, 128}
MESSAGES = {
    # newordersingled.htm
    "D": Tags({1, 11, 38, 40}, {18, 21, 22, 44, 48}, frozenset({54, 55, 59, 60, 99, 432, 1028})),
    # ordercancelreplacerequestg.htm
    "G": Tags({1, 11, 37, 41, 60}, {21, 38, 44, 54, 55, 59, 126, 432}, frozenset({99, 1028})),
    # ordercancelrequestf.htm
    "F": Tags({1, 11, 37, 41, 60}, {54, 55, 1028, 20124, 20176, 20177, 20181}),
    # orderstatusrequesth.htm
    "H": Tags({1}, {11, 37}),
    # ordermassstatusrequestuaf.htm and ordermassstatusrequestackubr.htm
    "UAF": Tags({50584}, {1, 22, 48, 54, 55, 65, 167}),
    "UAN": Tags({50710, 50724}, {1, 263}),
}


def fault(request: Message) -> Message | None:
    """The fields of the session reject that the request draws, if it draws one."""
    tags, given = MESSAGES[request.type], {tag for tag, _ in request.fields}
    if strange := given - _HEADER - tags.required - tags.optional - tags.assumed:
        text = f"Tag {min(strange)} is not defined for this message"
        return Message.of("3", RefTagID=min(strange), SessionRejectReason=2, Text=text)
    if missing := tags.required - given:
        text = f"Required tag {min(missing)} is missing"
        return Message.of("3", RefTagID=min(missing), SessionRejectReason=1, Text=text)
    return None
