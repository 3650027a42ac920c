"""The part of `portal check-books` that proves the report, commission, monthly charges and fee plans."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date

from django.db.models import Sum

from accounts.core.days import next_weekday
from accounts.core.db.snapshot import snapshot
from accounts.customers.models import Account
from accounts.introducers.models import Introducer
from accounts.ledger.models import Book, Entry, Posting
from trading.earning import commissions
from trading.earning.figures import NAMES, Figures, Reckoning
from trading.earning.models import ActiveCount, Commission, DayTotal, Scope
from trading.earning.summing import WHOLE, Part, Sums
from trading.earning.totals import summed_days
from trading.fees.models import PlanMembership, PostedCharge
from trading.fees.selectors import memberships_as_copied
from trading.settlement.models import Transfer


def differences() -> Iterator[str]:
    with snapshot():
        yield from _fee_plans()
        yield from _charges()
        yield from _commission_entries()
        yield from _tax_paid()
        if days := set(summed_days()):
            sums = Sums(min(days), max(days))
            yield from _totals(sums, days)
            yield from _fees(sums)
            yield from _statements(sums, before=next_weekday(max(days)).replace(day=1))


def _fee_plans() -> Iterator[str]:
    recorded = memberships_as_copied(PlanMembership.objects.all())
    copied = dict(Account.objects.filter(fee_plans__isnull=False).values_list("id", "fee_plans"))
    wrong = [id_ for id_ in {*recorded, *copied} if recorded.get(id_) != copied.get(id_)]
    for number in Account.objects.filter(id__in=wrong).order_by("id").values_list("number", flat=True):
        yield f"{number}: its fills are charged by other fee plans than those on record"


def _charges() -> Iterator[str]:
    """The check of each account's cash proves the customers' side."""
    owed = Posting.objects.filter(entry__kind=Entry.Kind.CHARGE, book=Book.FEES_OWED)
    posted = Counter(dict(owed.values_list("entry__book_date").annotate(Sum("amount"))))
    recorded = Counter(dict(PostedCharge.objects.values_list("posted_on").annotate(Sum("owed"))))
    for day in sorted({*posted, *recorded}):
        if posted[day] != recorded[day]:
            yield f"{day}: monthly charges owe MXV {recorded[day]}, the ledger gives {posted[day]}"


def _commission_entries() -> Iterator[str]:
    posted = defaultdict[tuple[str, str], dict[str, int]](dict)
    postings = Posting.objects.filter(entry__kind__in=[Entry.Kind.COMMISSION, Entry.Kind.COMMISSION_PAID])
    for kind, source, book, total in postings.values_list("entry__kind", "entry__source", "book").annotate(
        Sum("amount")
    ):
        posted[kind, source][book] = total
    due = [
        *map(commissions.posting_of, Commission.objects.all()),
        *map(commissions.payment_of, Commission.objects.exclude(payment=None)),
    ]
    expected = {
        (each.kind.value, each.source): {book.value: n for book, n in each.credits.items() if n}
        for each in due
    }
    for kind, source in sorted({*posted, *expected}):
        ours, ledger = expected.get((kind, source), {}), posted[kind, source]
        if ours != ledger:
            yield f"{kind} {source}: the statement gives {_spell(ours)}, the ledger {_spell(ledger)}"


def _tax_paid() -> Iterator[str]:
    transfers = Transfer.objects.filter(kind=Transfer.Kind.WITHHELD)
    postings = Posting.objects.filter(book=Book.TAX_WITHHELD).exclude(entry__kind=Entry.Kind.COMMISSION)
    recorded, posted = (rows.aggregate(n=Sum("amount", default=0))["n"] for rows in (transfers, postings))
    if recorded != -posted:
        yield f"withheld tax paid is {recorded}, the ledger gives {-posted}"


def _totals(sums: Sums, days: set[date]) -> Iterator[str]:
    stored = {
        (day, Part(scope, key)): Figures(*figures)
        for day, scope, key, *figures in DayTotal.objects.values_list("day", "scope", "key", *NAMES)
    }
    for day, part in sorted(key for key in {*stored, *sums.figures} if key[0] in days):
        ours, proved = (asdict(each.get((day, part), Figures())) for each in (stored, sums.figures))
        for name in NAMES:
            if ours[name] != proved[name]:
                yield f"{_of(day, part)}: {name} is {ours[name]}, the books give {proved[name]}"
    counts = ActiveCount.objects.values_list("day", "scope", "key", "previous", "customers")
    counted = {(day, Part(scope, key), previous): n for day, scope, key, previous, n in counts}
    wrong = {key[:2] for key, _n in counted.items() ^ sums.active.items() if key[0] in days}
    for day, part in sorted(wrong):
        yield f"{_of(day, part)}: the active customers are not those of the fills"


def _fees(sums: Sums) -> Iterator[str]:
    """Each day's fees, and MXV's part of them, in the ledger and on the fills."""
    of_fills = defaultdict[date, Figures](Figures)
    for (day, part), figures in sums.figures.items():
        if part.scope == Scope.PRODUCT:
            of_fills[day] += figures
    for day in sorted({day for day, _part in sums.figures}):
        for name in ("fees", "fees_owed"):
            filled, posted = getattr(of_fills[day], name), getattr(sums.figures[day, WHOLE], name)
            if filled != posted:
                yield f"{day}: the fills give {name} of {filled}, the ledger {posted}"


def _statements(sums: Sums, *, before: date) -> Iterator[str]:
    months = defaultdict[tuple[int, date], Figures](Figures)
    for (day, part), figures in sums.figures.items():
        if part.scope == Scope.INTRODUCER and part.key and day < before:
            months[int(part.key), day.replace(day=1)] += figures
    issued = {(each.introducer_id, each.month): each for each in Commission.objects.all()}
    names = dict(Introducer.objects.values_list("id", "name"))
    for id_, month in sorted({*months, *issued}):
        traded, whose = months[id_, month], f"the commission of {names[id_]} for {month:%Y-%m}"
        if (statement := issued.get((id_, month))) is None:
            if traded.lots or traded.net_fees:
                yield f"{whose} has no statement"
            continue
        proved = commissions.reckoned(
            introducer_id=id_, month=month, lots=traded.lots, net_fees=traded.net_fees
        )
        for name in ("lots", "net_fees", "percent", *Reckoning._fields):
            if getattr(statement, name) != getattr(proved, name):
                yield f"{whose}: {name} is {getattr(statement, name)}, the fills give {getattr(proved, name)}"


def _of(day: date, part: Part) -> str:
    return f"the report of {day}" + ("" if part == WHOLE else f" for {part.scope} {part.key or 'none'}")


def _spell(credits: dict[str, int]) -> str:
    return ", ".join(f"{book} {amount:+}" for book, amount in sorted(credits.items())) or "nothing"
