"""SWIFT MT940.

The mt-940 library reads each field. The file is cut into fields here, so that each keeps its line number.
"""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from mt940 import models, tags

from accounts.core.sheets.grid import too_many_rows
from accounts.core.sheets.limits import MAX_ROWS
from accounts.core.sheets.words import tidy
from accounts.funding import reasons
from accounts.funding.bank_files.figures import Figure
from accounts.funding.bank_files.messages import Balance, checked_part, sides
from accounts.funding.bank_files.parts import Movement, Part, foreign

_TAG = re.compile(r"(?:.*\{4:)?:(13|20|21|25|28|34|60|61|62|64|65|86|90|NS)[A-Z]?:")
_AMONG_ENTRIES = {"60", "61", "62", "86", "NS"}
"""Between the balances any other tag is a memo that was wrapped at a colon, as in a time of day."""
_ENTRY, _BALANCE = tags.StatementGLS(), tags.OpeningBalance()
_SUBFIELD = re.compile(r"\?[0-9]{2}")


class _Field(NamedTuple):
    line: int
    tag: str
    lines: list[str]

    @property
    def text(self) -> str:
        return "\n".join(self.lines)


def is_mt940(text: str) -> bool:
    return all(re.search(rf"(?:^|[\r\n])\s*:{tag}[A-Z]?:", text[:4096]) for tag in ("25", "(?:28|60|61)"))


def read(text: str) -> list[Part]:
    statements: list[list[_Field]] = [[]]
    seen: set[str] = set()
    for field in _fields(text):
        if field.tag in ("20", "25", "60") and "60" in seen:
            # A later page may leave out the account.
            statements.append([each for each in statements[-1] if each.tag == "25"][-1:])
            seen = set()
        statements[-1].append(field)
        seen.add(field.tag)
    return [_part(fields) for fields in statements if fields]


def _fields(text: str) -> Iterator[_Field]:
    field, is_among_entries, count = None, False, 0
    for number, line in enumerate(text.splitlines(), 1):
        line = tidy(line)
        found = _TAG.match(line)
        if found and (not is_among_entries or found[1] in _AMONG_ENTRIES):
            yield from [field] if field else []
            field = _Field(number, found[1], [line[found.end() :].strip()])
            is_among_entries = field.tag == "60" or (is_among_entries and field.tag != "62")
            count += field.tag in ("60", "61")
        elif field and line and is_among_entries:
            field.lines.append(line)
        if count > MAX_ROWS or number > 10 * MAX_ROWS:
            raise too_many_rows()
    yield from [field] if field else []


def _part(fields: list[_Field]) -> Part:
    last = {field.tag: field for field in fields}
    if not {"25", "60", "62"} <= set(last):
        raise reasons.INCOMPLETE_STATEMENT(line=fields[-1].line)
    entries: list[tuple[_Field, list[str]]] = []
    for field in fields:
        if field.tag == "61":
            entries.append((field, []))
        elif field.tag == "86" and entries and field.line < last["62"].line:
            entries[-1][1].extend(field.lines)
    currency = _parsed(_BALANCE, last["60"])["currency"]
    if part := foreign(
        last["25"].text, currency, ((each.line, [each.text, *memo]) for each, memo in entries)
    ):
        return part
    movements = [_movement(field, "\n".join(memo)) for field, memo in entries]
    return checked_part(movements, [], _balance(last["60"]), _balance(last["62"]))


def _parsed(tag: tags.Tag, field: _Field) -> dict[str, Any]:
    # Some banks write a decimal point, where the standard has a comma.
    text = re.sub(r"^([^.,\n]*[0-9])\.(?=[0-9]{0,2}(?:[A-Z]|$))", r"\1,", "\n".join(field.lines[:2]))
    found = tag.re.fullmatch(text)
    try:
        if found:
            values = found.groupdict()
            tag(models.Transactions(), values)  # It turns the amount and the dates into values, in place.
            return values
    except (ValueError, ArithmeticError):
        pass
    raise _unreadable(field)


def _unreadable(field: _Field) -> Exception:
    return reasons.UNREADABLE_FIELD(line=field.line, value=f":{field.tag}:{field.lines[0][:60]}")


def _sides(field: _Field, values: dict[str, Any]) -> tuple[int, int]:
    mark = values["status"].upper()
    found = sides(abs(values["amount"].amount), is_money_in=mark in ("C", "RD"), is_reversal=mark[0] == "R")
    if found is None:
        raise _unreadable(field)
    return found


def _balance(field: _Field) -> Balance:
    values = _parsed(_BALANCE, field)
    credit, debit = _sides(field, values)
    return Balance(Figure(field.line, credit - debit), _day(values["date"]))


def _movement(field: _Field, details: str) -> Movement:
    values = _parsed(_ENTRY, field)
    if not values["id"]:  # The amount ended at something that is not a transaction type.
        raise _unreadable(field)
    credit, debit = _sides(field, values)
    own = values["customer_reference"].strip()
    own = "" if own.upper() == "NONREF" else own
    memo = _SUBFIELD.sub("\n", details) if _SUBFIELD.match(details, 3) else details
    # The other reference is the payer's own, and two payers may choose the same.
    reference = values["bank_reference"] or ""
    return Movement(
        field.line,
        _day(values.get("entry_date") or values["date"]),
        "",
        credit,
        debit,
        None,
        tidy(memo or "\n".join([own, *field.lines[1:]])),
        reference if re.search("[1-9]", reference) else "",
        _party(details.replace("\n", ""), "ORDP" if credit else "BENM"),
    )


def _party(details: str, role: str) -> str:
    """From the two common ways to structure field 86: "/ORDP//NAME/..." and "?32..."."""
    has_roles = re.search("/(ORDP|BENM)/", details)
    named = re.search(rf"/{role}/(?:/?NAME/)?([^/]*)" if has_roles else "/NAME/([^/]*)", details)
    return named[1].strip() if named else "".join(re.findall(r"\?3[23]([^?]*)", details)).strip()


def _day(day: date) -> date:
    """A plain date, in place of the library's subclass."""
    return date(day.year, day.month, day.day)
