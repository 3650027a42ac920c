"""ISO 20022 camt.053, in any version. Entries are numbered from 1, and that number stands for the line."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from itertools import count
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from accounts.core.days import VIETNAM
from accounts.core.sheets.dates import read_day
from accounts.core.sheets.grid import too_many_rows
from accounts.core.sheets.limits import MAX_ROWS
from accounts.core.sheets.words import tidy
from accounts.funding import reasons
from accounts.funding.bank_files.figures import Figure
from accounts.funding.bank_files.messages import Balance, checked_part, sides
from accounts.funding.bank_files.parts import Movement, Omission, Part, foreign, is_dong, leave_out


def is_camt(text: str) -> bool:
    return text.lstrip().startswith("<") and "BkToCstmrStmt" in text


def read(text: str) -> list[Part]:
    try:
        root = fromstring(text.lstrip(), forbid_dtd=True)
    except DefusedXmlException as error:
        raise reasons.UNSAFE_XML() from error
    except ParseError as error:
        raise reasons.DAMAGED_XML(line=error.position[0]) from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if max(sum(1 for _ in root.iter(tag)) for tag in ("Stmt", "Ntry", "TxDtls")) > MAX_ROWS:
        raise too_many_rows()
    numbers = count(1)
    return [_part(statement, numbers) for statement in root.iter("Stmt")]


def _part(statement: Element, numbers: Iterator[int]) -> Part:
    entries = [(next(numbers), entry) for entry in statement.findall("Ntry")]
    account = _text(statement, "Acct/Id/Othr/Id", "Acct/Id/IBAN")
    currency = _text(statement, "Acct/Ccy") or _currency(statement.find("Bal/Amt"))
    if part := foreign(account, currency, ((line, _summary(entry)) for line, entry in entries)):
        return part
    movements, left_out = [], []
    for line, entry in entries:
        if not is_dong(_currency(entry.find("Amt"))):
            left_out.append(leave_out(line, Omission.OTHER_CURRENCY, *_summary(entry)))
        elif _text(entry, "Sts/Cd", "Sts/Prtry", "Sts") not in ("BOOK", ""):
            left_out.append(leave_out(line, Omission.NOT_BOOKED, *_summary(entry)))
        else:
            movements += _movements(line, entry)
    last = entries[-1][0] if entries else 0
    opening, closing = _balance(statement, last, "OPBD", "PRCD"), _balance(statement, last, "CLBD")
    return checked_part(movements, left_out, opening, closing)


def _movements(line: int, entry: Element) -> list[Movement]:
    """A batch is split into its transfers, if the bank gives amounts for them that add up to it."""
    details = entry.findall("NtryDtls/TxDtls")
    day, clock = _booked(line, entry)
    credit, debit = _sides(line, entry, entry.find("Amt"), entry)
    reference = _text(entry, "AcctSvcrRef")
    whole = Movement(line, day, clock, credit, debit, None, _memo(entry), reference)
    if len(details) > 1 and all(_dong_amount(each) is not None for each in details):
        parts = []
        for place, each in enumerate(details, 1):
            credit, debit = _sides(line, entry, _dong_amount(each), each)
            own = _text(each, "Refs/AcctSvcrRef")
            own = own if own not in ("", reference) else reference and f"{reference}/{place}"
            part = replace(whole, credit=credit, debit=debit, memo=_remittance(each), reference=own)
            parts.append(_with_party(part, each))
        if sum(part.change for part in parts) == whole.change:
            return parts
    if len(details) > 1 or _text(entry, "NtryDtls/Btch/NbOfTxs") not in ("", "1"):
        return [replace(whole, is_batch=True)]
    if not details:
        return [whole]
    reference = reference or _text(details[0], "Refs/AcctSvcrRef", "Refs/TxId")
    return [_with_party(replace(whole, reference=reference), details[0])]


def _with_party(movement: Movement, details: Element) -> Movement:
    if details.find("RtrInf") is not None and movement.credit > 0:  # A payment that came back.
        movement = replace(movement, credit=0, debit=-movement.credit)
    role = "RltdPties/Dbtr" if movement.credit else "RltdPties/Cdtr"
    return replace(
        movement,
        party=_text(details, f"{role}/Nm", f"{role}/Pty/Nm"),
        party_account=_text(details, f"{role}Acct/Id/Othr/Id", f"{role}Acct/Id/IBAN"),
    )


def _sides(line: int, entry: Element, amount: Element | None, marked: Element) -> tuple[int, int]:
    """`marked` is a transfer of the entry, which may have a direction of its own, or the entry itself."""
    mark = _text(marked, "CdtDbtInd") or _text(entry, "CdtDbtInd")
    text = "" if amount is None else _text(amount, ".")
    if mark not in ("CRDT", "DBIT"):
        raise reasons.UNREADABLE_ENTRY(line=line, element="CdtDbtInd", value=mark[:60])
    is_reversal = _text(entry, "RvslInd") in ("true", "1")
    is_number = re.fullmatch(r"\+?[0-9]{1,18}(\.[0-9]{0,5})?", text)
    found = is_number and sides(Decimal(text), is_money_in=mark == "CRDT", is_reversal=is_reversal)
    if not found:
        raise reasons.UNREADABLE_ENTRY(line=line, element="Amt", value=text[:60])
    return found


def _booked(line: int, entry: Element) -> tuple[date, str]:
    text = _text(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm")
    try:
        moment = datetime.fromisoformat(text if "T" in text else text[:10])
        moment = moment.astimezone(VIETNAM) if moment.tzinfo else moment
        if 1900 <= moment.year < 2200:
            return moment.date(), f"{moment:%H:%M:%S}".replace("00:00:00", "")
    except (ValueError, OverflowError):
        pass
    raise reasons.UNREADABLE_ENTRY(line=line, element="BookgDt", value=text[:60])


def _balance(statement: Element, line: int, *codes: str) -> Balance | None:
    for balance in statement.findall("Bal"):
        if _text(balance, "Tp/CdOrPrtry/Cd") in codes:
            credit, debit = _sides(line, balance, balance.find("Amt"), balance)
            day = read_day(_text(balance, "Dt/Dt", "Dt/DtTm")[:10], month_first=False)
            return Balance(Figure(line, credit - debit), day)
    return None


def _dong_amount(details: Element) -> Element | None:
    amounts = [
        *details.findall("Amt"),
        *details.findall("AmtDtls/TxAmt/Amt"),
        *details.findall("AmtDtls/*/Amt"),
    ]
    return next((amount for amount in amounts if is_dong(_currency(amount))), None)


def _remittance(details: Element) -> str:
    paths = ("RmtInf/Ustrd", "RmtInf/Strd/CdtrRefInf/Ref", "RmtInf/Strd/AddtlRmtInf")
    texts = [element.text or "" for path in paths for element in details.findall(path)]
    return tidy("\n".join(texts)) or _text(details, "AddtlTxInf")


def _memo(entry: Element) -> str:
    return tidy("\n".join(map(_remittance, entry.findall("NtryDtls/TxDtls")))) or _text(entry, "AddtlNtryInf")


def _summary(entry: Element) -> list[str]:
    amount = f"{_text(entry, 'CdtDbtInd')} {_text(entry, 'Amt')} {_currency(entry.find('Amt'))}"
    return [_text(entry, "BookgDt/*", "ValDt/*"), amount, _memo(entry)]


def _currency(amount: Element | None) -> str:
    return "" if amount is None else amount.get("Ccy", "")


def _text(element: Element, *paths: str) -> str:
    """That of the first path which has any."""
    return next((text for path in paths if (text := tidy(element.findtext(path) or ""))), "")
