"""What moving in would do, and all that is wrong with its files. This only reads."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from django.conf import settings

from accounts.controls.tally import TOTAL_ROW, LeftOut, Tally
from accounts.core import clock, sheets
from accounts.core.days import book_date
from accounts.core.refusals import Refusal
from accounts.customers import identity
from accounts.customers import reasons as account_reasons
from accounts.customers.models import Account
from accounts.onboarding.models import Arrival
from accounts.users.models import User
from trading.settlement.customer_import import columns
from trading.settlement.customer_import import reasons as reasons
from trading.settlement.customer_import.lines import Holding, Mover, read_customer, read_holding
from trading.settlement.files.cells import market_of

MOST_LINES = 2000
"""Of each file, since one transaction and one request carry it all."""


class Fault(NamedTuple):
    file: str
    line: int
    """0 for the file as a whole."""
    refusal: Refusal


@dataclass
class Plan:
    faults: list[Fault] = field(default_factory=list)
    new: list[Mover] = field(default_factory=list)
    late: list[tuple[Arrival, Mover]] = field(default_factory=list)
    """Moved in before with no positions, which come now."""
    skipped: list[Mover] = field(default_factory=list)
    tallies: dict[str, Tally] = field(default_factory=dict)
    """By file."""
    stated_cash: int | None = None
    """The sum of the balances, as the last line of totals gives it."""

    @property
    def known(self) -> list[Mover]:
        """Those whose cash was moved in before."""
        return [*self.skipped, *(mover for _, mover in self.late)]

    @property
    def cash(self) -> int:
        return sum(mover.cash for mover in self.new)

    @property
    def holdings(self) -> list[tuple[Mover, Holding]]:
        movers = [*self.new, *(mover for _, mover in self.late)]
        return [(mover, holding) for mover in movers for holding in mover.holdings]

    def blame(self, file: str, line: int, *refusals: Refusal) -> None:
        self.faults += [Fault(file, line, refusal) for refusal in refusals]


def make(customers: bytes, positions: bytes | None, decimal_mark: str = "") -> Plan:
    plan = Plan()
    rows = _rows(plan, "customers", customers, decimal_mark)
    movers = {}
    for row in rows:
        if isinstance(read := read_customer(row), Mover):
            movers[row.line] = read
        else:
            plan.blame("customers", row.line, *read)
    _find_repeats(plan, rows)
    if positions is not None:
        _hand_out(plan, _rows(plan, "positions", positions, decimal_mark), rows, movers)
    _sort(plan, list(movers.values()))
    plan.faults.sort(key=lambda fault: fault[:2])
    _finish_tallies(plan)
    return plan


def _rows(plan: Plan, file: str, data: bytes, decimal_mark: str) -> list[sheets.Row]:
    tally = plan.tallies[file] = Tally()
    try:
        sheet = columns.sheet(data, columns.FILES[file])
        sheet.chosen_mark = decimal_mark
        rows = tally.data_rows(sheet, columns.keys(columns.FILES[file]))
        if len(rows) > MOST_LINES:
            raise reasons.TOO_MANY_TO_MOVE(most=MOST_LINES)
        if not rows and file == "customers":
            raise reasons.NOBODY_TO_MOVE()
    except Refusal as refusal:
        plan.blame(file, 0, refusal)
        return []
    tally.taken = len(rows)
    plan.faults += [Fault(file, each.line, each.reason) for each in tally.left_out if each.is_fault]
    if file == "customers":
        totals = {each.line for each in tally.left_out if each.reason.code == TOTAL_ROW.code}
        last = [row for row in sheet.rows if row.line in totals and row.line > rows[-1].line]
        plan.stated_cash = sheets.dong_in(last[-1].cell("cash")) if last else None
    return rows


def _finish_tallies(plan: Plan) -> None:
    """Leave out each line that was moved in before, or that is faulty."""
    faults = {(each.file, each.line): each.refusal for each in reversed(plan.faults) if each.line}
    before = [("customers", mover.line) for mover in plan.known]
    before += [("positions", each.line) for mover in plan.skipped for each in mover.holdings]
    skipped = {(file, line): reasons.MOVED_BEFORE(line=line) for file, line in before}
    listed = {(file, each.line) for file, tally in plan.tallies.items() for each in tally.left_out}
    for (file, line), reason in (skipped | faults).items():
        if (file, line) not in listed:
            plan.tallies[file].left_out.append(LeftOut(line, reason, (file, line) in faults))
            plan.tallies[file].taken -= 1


def _find_repeats(plan: Plan, rows: list[sheets.Row]) -> None:
    for meaning in ("id_number", "number", "exchange_id"):
        lines: dict[str, int] = {}
        for row in rows:
            value = row.text(meaning) if meaning == "exchange_id" else identity.normalize(row.text(meaning))
            if value and (first := lines.setdefault(value, row.line)) != row.line:
                plan.blame("customers", row.line, reasons.REPEATED_VALUE(value=value[:60], first=first))


def _hand_out(plan: Plan, rows: list[sheets.Row], owners: list[sheets.Row], movers: dict[int, Mover]) -> None:
    """Give each position to its customer. One whose customer's line is faulty is not blamed for that."""
    lines, signs = defaultdict[str, set[int]](set), dict[tuple[str, str], bool]()
    for row in owners:
        for meaning in ("number", "id_number"):
            lines[identity.normalize(row.text(meaning))].add(row.line)
    market = market_of(rows, book_date(clock.now()))
    for row in rows:
        named = lines[identity.normalize(row.text("owner"))]
        if owners and row.text("owner") and len(named) != 1:
            plan.blame("positions", row.line, reasons.UNKNOWN_OWNER(owner=row.text("owner")[:60]))
        if not isinstance(read := read_holding(row, market), Holding):
            plan.blame("positions", row.line, *read)
        elif len(named) == 1 and (mover := movers.get(min(named))):
            code = read.contract.code
            if signs.setdefault((mover.application.id_number, code), read.lots > 0) != (read.lots > 0):
                plan.blame("positions", row.line, reasons.BOTH_SIDES(contract=code))
            mover.holdings.append(read)


def _sort(plan: Plan, movers: list[Mover]) -> None:
    def given(name: str) -> set[str]:
        return {getattr(mover.application, name) for mover in movers} - {""}

    accounts = Account.objects.select_related("customer", "arrival")
    known = {
        each.customer.id_number: each for each in accounts.filter(customer__id_number__in=given("id_number"))
    }
    numbers = set(User.objects.filter(username__in=given("number")).values_list("username", flat=True))
    ids = set(accounts.filter(exchange_id__in=given("exchange_id")).values_list("exchange_id", flat=True))
    for mover in movers:
        account = known.get(mover.application.id_number)
        faults = _again(plan, mover, account) if account else _first_time(plan, mover, numbers, ids)
        plan.blame("customers", mover.line, *faults)


def _first_time(plan: Plan, mover: Mover, taken_numbers: set[str], taken_ids: set[str]) -> list[Refusal]:
    number, exchange_id, faults = mover.application.number, mover.application.exchange_id, []
    if number in taken_numbers:
        faults.append(reasons.ACCOUNT_NUMBER_TAKEN(number=number))
    if exchange_id in taken_ids:
        faults.append(account_reasons.EXCHANGE_ID_TAKEN(exchange_id=exchange_id))
    if mover.holdings and not (exchange_id or settings.FIX_ACCOUNT_IS_NUMBER):
        faults.append(reasons.POSITIONS_UNREGISTERED())
    plan.new.append(mover)
    return faults


def _again(plan: Plan, mover: Mover, account: Account) -> list[Refusal]:
    if not hasattr(account, "arrival"):
        return [account_reasons.DUPLICATE_CUSTOMER(account=account.number)]
    arrival = account.arrival
    is_same = mover.cash == arrival.cash and mover.application.number in ("", account.number)
    if is_same and mover.positions in ([], arrival.positions):
        plan.skipped.append(mover)
        return []
    if not is_same or arrival.positions:
        return [reasons.MOVED_OTHERWISE(account=account.number, cash=arrival.cash)]
    plan.late.append((arrival, mover))
    if account.status == Account.Status.CLOSED:
        return [account_reasons.ACCOUNT_CLOSED()]
    return [] if account.exchange_id else [account_reasons.ACCOUNT_PENDING()]
