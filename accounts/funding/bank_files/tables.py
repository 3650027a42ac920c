"""Statements that come as a table: a workbook, CSV or HTML. One table may hold several accounts' in turn."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from accounts.core import sheets
from accounts.core.refusals import Refusal
from accounts.core.sheets import Row, Sheet, fold
from accounts.core.sheets.reasons import MISSING_COLUMNS
from accounts.funding.bank_files import checks, figures, movements
from accounts.funding.bank_files.parts import (
    Movement,
    Omission,
    Part,
    foreign,
    is_dong,
    is_members,
    leave_out,
)
from accounts.funding.bank_files.vocabulary import COLUMNS, NOT_BOOKED
from accounts.funding.memos import accounts_named


@dataclass
class _Section:
    account: str | None
    above: list[Row] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


def read(data: bytes) -> list[Part]:
    sheet = sheets.read(data, columns=COLUMNS, required=["date", "memo"])
    if sheet.columns.isdisjoint(["credit", "amount"]):
        raise MISSING_COLUMNS(columns=f"“{COLUMNS['credit'][0]}”")
    own, others = [], []
    for section in _sections(sheet):
        currency = figures.currency(section.above or [row for row in section.rows if movements.is_note(row)])
        currency = _currency_in_header(sheet) or currency
        if part := foreign(section.account, currency, ((row.line, row.texts) for row in section.rows)):
            others.append(part)
        else:
            own.append(section)
    return [*_own_parts(sheet, own), *others]


def _currency_in_header(sheet: Sheet) -> str | None:
    """A foreign one, as in "Credit (USD)"."""
    title = sheet.layout["credit" if "credit" in sheet.columns else "amount"].title
    return next((code for code in re.findall(r"\(([A-Z]{3})\)", title) if not is_dong(code)), None)


def _sections(sheet: Sheet) -> list[_Section]:
    """Each row that gives an account number starts one."""
    found = [_Section(figures.bank_account(sheet.above), sheet.above)]
    for row in sheet.rows:
        if movements.is_note(row) and (account := figures.bank_account([row])):
            found.append(_Section(account))
        found[-1].rows.append(row)
    return found


def _own_parts(sheet: Sheet, sections: Sequence[_Section]) -> list[Part]:
    """They are the pages of one statement, or else statements that each add up alone."""
    if not sections:
        return []
    above, rows = sections[0].above, [row for section in sections for row in section.rows]
    try:
        return [_part(sheet, above, rows)]
    except Refusal:
        parts = [_part(sheet, section.above, section.rows) for section in sections]
        if not all(
            part.is_checked and _has_both_balances(s) for part, s in zip(parts, sections, strict=True)
        ):
            raise
        return parts


def _has_both_balances(section: _Section) -> bool:
    return {"opening", "closing"} <= set(
        figures.stated([*section.above, *filter(movements.is_note, section.rows)])
    )


def _part(sheet: Sheet, above: Sequence[Row], rows: Sequence[Row]) -> Part:
    lists_accounts = _lists_accounts(rows)
    omitted = {row.line: reason for row in rows if (reason := _omission(row, lists_accounts))}
    found, others = movements.split(sheet, [row for row in rows if row.line not in omitted])
    omitted |= {row.line: Omission.FIGURE if figures.stated([row]) else Omission.NOTE for row in others}
    stated = figures.stated([*above, *others])
    found = checks.with_charges_signed(found, stated)
    try:
        is_checked = checks.check(found, stated)
    except Refusal:
        _require_readable_charges(rows, {each.line for each in found})
        raise
    return Part(
        [each for movement in found for each in _with_charge_apart(sheet, movement)],
        [leave_out(row.line, omitted[row.line], *row.texts) for row in rows if row.line in omitted],
        is_checked,
        checks.closing_balance(found, stated),
    )


def _require_readable_charges(rows: Sequence[Row], lines: set[int]) -> None:
    """Words in a fee column count as no fee. One with digits may be why the statement does not add up."""
    for row, name in product(rows, movements.CHARGES):
        if row.line in lines and any(map(str.isdigit, row.text(name))):
            row.dong(name)


def _lists_accounts(rows: Sequence[Row]) -> bool:
    """A column of account numbers is the payers', unless a customer's transfer shows the member's there."""
    return any(
        is_members(row.text("account")) and accounts_named(row.text("memo"))
        for row in rows
        if row.text("account")
    )


def _omission(row: Row, lists_accounts: bool) -> Omission | None:
    if movements.is_note(row):
        return None
    if lists_accounts and row.text("account").isdecimal() and not is_members(row.text("account")):
        return Omission.OTHER_ACCOUNT
    if not is_dong(row.text("currency")):
        return Omission.OTHER_CURRENCY
    return Omission.NOT_BOOKED if fold(row.text("status")).startswith(NOT_BOOKED) else None


def _with_charge_apart(sheet: Sheet, movement: Movement) -> list[Movement]:
    """A fee on a payment's row becomes a movement of its own, with its column's title as the memo."""
    if not movement.charges:
        return [movement]
    title = ", ".join(sheet.layout[name].title for name in movements.CHARGES if name in sheet.columns)
    credit, debit = max(0, movement.charges), max(0, -movement.charges)
    charge = Movement(
        movement.line,
        movement.date,
        movement.clock,
        credit,
        debit,
        None,
        title,
        movement.reference,
        is_charge=True,
    )
    return [replace(movement, charges=0), charge] if movement.credit or movement.debit else [charge]
