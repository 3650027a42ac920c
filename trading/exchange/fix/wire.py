"""FIX messages as plain values, whichever engine carries them. Numbers never pass through a float."""

import re
from collections.abc import Mapping
from datetime import UTC, date, datetime
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple, Self, TypeVar

from accounts.core.money import spell
from trading.markets.limits.phases import Phase
from trading.orders.terms import OrderType, Side, TimeInForce

Word = TypeVar("Word")


class Tag(IntEnum):
    Account = 1
    AvgPx = 6
    BeginSeqNo = 7
    BeginString = 8
    ClOrdID = 11
    CumQty = 14
    EndSeqNo = 16
    ExecID = 17
    ExecRefID = 19
    ExecTransType = 20
    HandlInst = 21
    LastPx = 31
    LastShares = 32
    MsgSeqNum = 34
    MsgType = 35
    NewSeqNo = 36
    OrderID = 37
    OrderQty = 38
    OrdStatus = 39
    OrdType = 40
    OrigClOrdID = 41
    PossDupFlag = 43
    Price = 44
    RefSeqNum = 45
    SenderCompID = 49
    SenderSubID = 50
    SendingTime = 52
    Side = 54
    Symbol = 55
    TargetCompID = 56
    Text = 58
    TimeInForce = 59
    TransactTime = 60
    TradeDate = 75
    RawDataLength = 95
    RawData = 96
    PossResend = 97
    EncryptMethod = 98
    StopPx = 99
    CxlRejReason = 102
    OrdRejReason = 103
    HeartBtInt = 108
    TestReqID = 112
    OrigSendingTime = 122
    GapFillFlag = 123
    ResetSeqNumFlag = 141
    NoRelatedSym = 146
    ExecType = 150
    LeavesQty = 151
    MaturityMonthYear = 200
    MDReqID = 262
    SubscriptionRequestType = 263
    MarketDepth = 264
    MDUpdateType = 265
    NoMDEntryTypes = 267
    NoMDEntries = 268
    MDEntryType = 269
    MDEntryPx = 270
    MDEntrySize = 271
    MDEntryDate = 272
    SecurityTradingStatus = 326
    HighPx = 332
    LowPx = 333
    RefTagID = 371
    RefMsgType = 372
    SessionRejectReason = 373
    BusinessRejectRefID = 379
    BusinessRejectReason = 380
    TotalVolumeTraded = 387
    ExpireDate = 432
    CxlRejResponseTo = 434
    Username = 553
    Password = 554
    ManualOrderIndicator = 1028
    Phase = 9326
    NoPriceLimit = 9332
    ReqResult = 20022
    MassStatusReqID = 50584
    PosReqID = 50710
    PosReqType = 50724


SIDES = {Side.BUY: "1", Side.SELL: "2"}
TYPES = {OrderType.MARKET: "1", OrderType.LIMIT: "2", OrderType.STOP: "3", OrderType.STOP_LIMIT: "4"}
TIMES_IN_FORCE = {
    TimeInForce.DAY: "0",
    TimeInForce.GTC: "1",
    TimeInForce.IOC: "3",
    TimeInForce.FOK: "4",
    TimeInForce.GTD: "6",
}
PHASES = {Phase.OPEN: "17", Phase.HALTED: "2", Phase.PRE_OPEN: "21"}
"""FIX has codes for these only. Tag 9326 names a phase exactly."""
ENTRIES = {"bid": "0", "ask": "1", "last": "2", "open": "4", "settlement": "6", "high": "7", "low": "8"}

_NUMBER = re.compile(r"-?[0-9]{1,10}(\.[0-9]{0,8}0*)?")
_FIELD = re.compile(r"(?<![^\x01])([0-9]{1,9})=([^\x01]*)")
_NUMBERS = {tag.name: tag.value for tag in Tag}
_SECRETS = re.compile(r"(?<=\x01)(96|554|925|20030)=[^\x01]*")


class Message(NamedTuple):
    """Each reader raises `ValueError` for a field that is missing or malformed."""

    type: str
    fields: tuple[tuple[int, str], ...]

    @classmethod
    def of(cls, type_: str, **values: object) -> Self:
        """Fields by their names in `Tag`. Empty ones are left out."""
        return cls(type_, _fields(values))

    @classmethod
    def parse(cls, raw: str) -> Self:
        fields = tuple([(int(tag), value) for tag, value in _FIELD.findall(raw)])
        return cls(cls("", fields).get(Tag.MsgType), fields)

    def plus(self, **values: object) -> "Message":
        return Message(self.type, self.fields + _fields(values))

    def get(self, tag: Tag) -> str:
        for number, value in self.fields:
            if number == tag:
                return value
        return ""

    def text(self, tag: Tag) -> str:
        if value := self.get(tag):
            return value
        raise ValueError(f"{tag.name} is missing")

    def number(self, tag: Tag) -> Decimal:
        if not _NUMBER.fullmatch(written := self.text(tag)):
            raise ValueError(f"{tag.name} is not a number")
        return Decimal(written)

    def lots(self, tag: Tag) -> int:
        number = self.number(tag)
        if number < 0 or number != int(number):
            raise ValueError(f"{tag.name} is not a whole number")
        return int(number)

    def word(self, tag: Tag, codes: Mapping[Word, str]) -> Word:
        written = self.text(tag)
        for word, code in codes.items():
            if code == written:
                return word
        raise ValueError(f"{tag.name} {written} is not supported")

    def day(self, tag: Tag) -> date | None:
        return date.fromisoformat(self.get(tag)) if self.get(tag) else None

    def time(self) -> datetime:
        written = self.get(Tag.TransactTime) or self.text(Tag.SendingTime)
        return datetime.fromisoformat(written[:8] + "T" + written[9:].replace(":", "")).replace(tzinfo=UTC)

    def group(self, first: Tag) -> "list[Message]":
        """The entries of the repeating group that starts with this tag."""
        starts = [index for index, (tag, _) in enumerate(self.fields) if tag == first]
        return [
            Message(self.type, self.fields[a:b]) for a, b in zip(starts, [*starts[1:], None], strict=False)
        ]


def printable(raw: str) -> str:
    """For a log: with passwords masked."""
    return _SECRETS.sub(r"\1=***", raw).replace("\x01", "|").replace("\0", "")


def _fields(values: Mapping[str, object]) -> tuple[tuple[int, str], ...]:
    return tuple(
        [
            (_NUMBERS[name], value if type(value) is str else _spell(value))
            for name, value in values.items()
            if value is not None and value != ""
        ]
    )


def _spell(value: object) -> str:
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(" ", "milliseconds")[:-6].replace("-", "").replace(" ", "-")
    if isinstance(value, date):
        return value.strftime("%Y%m%d")
    return spell(value) if isinstance(value, Decimal) else str(value)
