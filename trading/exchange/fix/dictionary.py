"""The data dictionary that QuickFIX parses by: the message types, and the repeating groups.

Every field passes through as text, and is checked where it is read.
"""

from functools import cache
from itertools import product
from string import ascii_letters, ascii_uppercase, digits

GROUPS = {
    33: "58 354-355",  # LinesOfText
    136: "137-139 891",  # NoMiscFees
    146: "46 22 48 55 65 106-107 167 200-202 205-207 223-228 231 239-240 255 348-351 454-456 460-461 "
    "470-472 541 543 667 691 762 864-868 873-876 947",  # NoRelatedSym
    215: "216-217",  # NoRoutingIDs
    232: "233-234",  # NoStipulations
    268: "269-277 15 18 37 58-59 110 126 282-284 286-290 299 336 346 354-355 432 546 625 811",  # NoMDEntries
    382: "375 337 437-438 655",  # NoContraBrokers
    384: "372 385",  # NoMsgTypes
    453: "448 447 452 523 802-803",  # NoPartyIDs
    454: "455-456",  # NoSecurityAltID
    518: "519-521",  # NoContAmts
    555: "600-624 248-254 257 524-525 538-539 545 556 564-566 587-588 596-599 637 654 683 687-690 739-740 "
    "764 804-805 942 955-956",  # NoLegs
    711: "311-313 241-247 256 305-310 315-318 362-365 435-436 457-459 462-463 542 592-595 763 810 877-879 "
    "882-889 941",  # NoUnderlyings
    816: "817",  # NoAltMDSource
    864: "865-868",  # NoEvents
    870: "871-872",  # NoInstrAttrib
    20058: "1",  # CQG's NoAccounts
}
"""By the tag that counts it, a group's tags in FIX 4.2 and 4.4, nested too. The first starts an entry."""

_WITH_GROUPS = ("8", "9", "A", "B", "W", "Y", "f", "UAO", "UAP", "UBR")
_TYPES = {*digits, *ascii_letters, *map("".join, product("AB", ascii_uppercase)), *_WITH_GROUPS}
_HEADER = (8, 9, 34, 35, 43, 49, 50, 52, 56, 57, 97, 122)
_CHECKSUM = 10
_DATA = (96, 355, 359)
"""These may hold any byte. The tag before each gives its length."""


def members(count_tag: int) -> list[int]:
    spans = (span.split("-") for span in GROUPS[count_tag].split())
    return [tag for span in spans for tag in range(int(span[0]), int(span[-1]) + 1)]


@cache
def xml(version: str) -> str:
    def listed(*tags: int) -> str:
        return "".join(f'<field name="T{tag}" required="N"/>' for tag in tags)

    major, minor = version.split(".")
    groups = "".join(f'<group name="T{tag}" required="N">{listed(*members(tag))}</group>' for tag in GROUPS)
    messages = "".join(
        f'<message name="M{kind}" msgtype="{kind}">{groups if kind in _WITH_GROUPS else ""}</message>'
        for kind in sorted(_TYPES)
    )
    tags = {*_HEADER, _CHECKSUM, *_DATA, *GROUPS, *(tag for each in GROUPS for tag in members(each))}
    fields = "".join(
        f'<field number="{tag}" name="T{tag}" type="{"DATA" if tag in _DATA else "STRING"}"/>'
        for tag in sorted(tags)
    )
    return (
        f'<fix type="FIX" major="{major}" minor="{minor}"><header>{listed(*_HEADER)}</header>'
        f"<trailer>{listed(_CHECKSUM)}</trailer><messages>{messages}</messages><fields>{fields}</fields></fix>"
    )
