"""Which withdrawals each debit pays, and which withdrawals no debit has paid. This only reads."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from django.db.models import DateField, Exists, ExpressionWrapper, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce, TruncDate

from accounts.core.days import VIETNAM
from accounts.customers.models import Account
from accounts.funding.bank.payers import is_holder, is_named, words_of
from accounts.funding.bank.transfers import NEAR, Likeness, Transfer, normal_reference, on_statements, pair
from accounts.funding.bank_files.parts import Movement
from accounts.funding.memos import accounts_named, withdrawal_quoted
from accounts.funding.models import BankDebit, BankStatement, Payout, Withdrawal

Finding = BankDebit.Finding

_PAID_WITHIN = timedelta(days=14)
"""How long after its approval a withdrawal is looked for, when a debit does not quote its number."""


@dataclass(frozen=True)
class DebitVerdict:
    debit: BankDebit
    """Unsaved, unless it is known from an earlier statement."""
    pays: list[Withdrawal] = field(default_factory=list)
    is_known: bool = False

    @property
    def account(self) -> Account | None:
        return self.pays[0].account if len(self.pays) == 1 else None


def recognise_debits(movements: Sequence[Movement]) -> list[DebitVerdict]:
    """One verdict for each, in their order. Of two that pay one withdrawal, the later is flagged."""
    if not movements:
        return []
    debits = [_debit(each) for each in movements]
    days = min(each.date for each in debits), max(each.date for each in debits)
    earlier = BankDebit.objects.filter(date__range=(days[0] - NEAR, days[1] + NEAR)).order_by("id")
    repeats = pair(dict(enumerate(map(_told, debits))), {old: _told(old) for old in earlier}, on_statements)
    verdicts = {
        place: DebitVerdict(old, is_known=True)
        for place, (old, likeness) in repeats.items()
        if likeness is not Likeness.DOUBTFUL
    }
    pairing = _Pairing(debits, days)
    # Those that quote a number come first, so that a guess cannot take their withdrawal.
    for place, debit in sorted(
        enumerate(debits), key=lambda each: (each[1].withdrawal_number is None, each[1].date, each[1].clock)
    ):
        if place not in verdicts:
            finding, pays = _plain_finding(movements[place]) or pairing.judge(debit)
            debit.finding, debit.status = (
                finding,
                BankDebit.Status.PAIRED if pays else BankDebit.Status.WAITING,
            )
            verdicts[place] = DebitVerdict(debit, pays)
    return [verdicts[place] for place in range(len(debits))]


def awaiting_debit() -> QuerySet[Withdrawal]:
    """Approved withdrawals that no statement shows, from the time since which debits are recorded."""
    handed_over = TruncDate(Coalesce("payment_list__time", "decided_at"), tzinfo=VIETNAM)
    imported = BankStatement.objects.exclude(imported_at=None)
    soon_after = ExpressionWrapper(OuterRef("handed_over") + NEAR, DateField())
    return (
        Withdrawal.objects.filter(status=Withdrawal.Status.PAID, payout=None)
        .alias(handed_over=handed_over)
        .filter(Exists(imported.filter(first_day__lte=soon_after)))
        # A statement without days was imported before debits were kept, and may have held this one's.
        .exclude(Exists(imported.filter(first_day=None, imported_at__gt=OuterRef("decided_at"))))
    )


def never_paid() -> QuerySet[Withdrawal]:
    """Those of them for which a statement of a later day has come."""
    return awaiting_debit().filter(Exists(BankStatement.objects.filter(last_day__gt=OuterRef("handed_over"))))


class _Pairing:
    """The withdrawals that a statement's debits may pay. It remembers what each debit has paid."""

    def __init__(self, debits: Sequence[BankDebit], days: tuple[date, date]) -> None:
        numbers = {each.withdrawal_number for each in debits} - {None}
        period = (days[0] - _PAID_WITHIN, days[1] + NEAR)
        recent = Q(decided_at__date__range=period) | Q(payment_list__time__date__range=period)
        found = Withdrawal.objects.filter(Q(id__in=numbers) | recent).select_related("account__customer")
        self.withdrawals = {each.id: each for each in found.order_by("id")}
        self.paid = set(Payout.objects.filter(withdrawal__in=found).values_list("withdrawal", flat=True))
        quoting = BankDebit.objects.filter(withdrawal_number__in=numbers, amount__gt=0)
        self.quoted = set(quoting.values_list("withdrawal_number", flat=True))
        self.by_amount: dict[int, list[Withdrawal]] = defaultdict(list)
        lists = defaultdict(list)
        for each in self.withdrawals.values():
            if each.status in Withdrawal.APPROVED:
                self.by_amount[each.amount].append(each)
                lists[each.payment_list_id].append(each)
        self.lists_by_total: dict[int, list[list[Withdrawal]]] = defaultdict(list)
        for listed in (listed for list_id, listed in lists.items() if list_id and len(listed) > 1):
            self.lists_by_total[sum(each.amount for each in listed)].append(listed)

    def judge(self, debit: BankDebit) -> tuple[Finding, list[Withdrawal]]:
        number = debit.withdrawal_number
        finding, pays = self._unquoted(debit) if number is None else self._quoted(debit, number)
        self.paid.update(each.id for each in pays)
        self.quoted.add(number)
        return finding, pays

    def _quoted(self, debit: BankDebit, number: int) -> tuple[Finding, list[Withdrawal]]:
        withdrawal = self.withdrawals.get(number)
        if number in self.paid or number in self.quoted:
            return Finding.PAID_TWICE, []
        if withdrawal is None:
            return Finding.NO_WITHDRAWAL, []
        if withdrawal.status not in Withdrawal.APPROVED:
            return Finding.NOT_APPROVED, []
        if withdrawal.amount != debit.amount:
            return Finding.OTHER_AMOUNT, []
        if is_named(debit.payee) and not is_holder(debit.payee, withdrawal.account.customer.name):
            return Finding.OTHER_PAYEE, []
        return Finding.PAYS, [withdrawal]

    def _unquoted(self, debit: BankDebit) -> tuple[Finding, list[Withdrawal]]:
        """One customer's withdrawal of that amount, or a whole payment list that the bank debits as one."""
        choices = [[each] for each in self.by_amount[debit.amount] if _is_to(debit, each)]
        choices += self.lists_by_total[debit.amount]
        for choice in choices:
            if self.paid.isdisjoint(each.id for each in choice):
                return Finding.PAYS, choice
        return Finding.PAID_TWICE if choices else Finding.NO_WITHDRAWAL, []


def _is_to(debit: BankDebit, withdrawal: Withdrawal) -> bool:
    """Round amounts recur, so the amount alone pairs nothing."""
    account, words = withdrawal.account, f" {' '.join(words_of(f'{debit.memo} {debit.payee_account}'))} "
    if is_named(debit.payee):
        return is_holder(debit.payee, account.customer.name)
    signs = (" ".join(words_of(account.customer.name)), withdrawal.bank_account_number.lower())
    return account.number in accounts_named(debit.memo) or any(f" {sign} " in words for sign in signs)


def _plain_finding(movement: Movement) -> tuple[Finding, list[Withdrawal]] | None:
    """What the bank itself says that it is."""
    if movement.is_charge:
        return Finding.CHARGE, []
    if movement.credit < 0:
        return Finding.CREDIT_REVERSED, []
    return (Finding.DEBIT_REVERSED, []) if movement.debit < 0 else None


def _debit(movement: Movement) -> BankDebit:
    return BankDebit(
        date=movement.date,
        clock=movement.clock,
        amount=-movement.change,
        memo=movement.memo,
        reference=normal_reference(movement.reference),
        balance=movement.balance,
        payee=movement.party,
        payee_account=movement.party_account,
        withdrawal_number=withdrawal_quoted(movement.memo),
    )


def _told(debit: BankDebit) -> Transfer:
    """The withdrawal's number tells two like debits apart, as the account's does two credits."""
    quoted = frozenset([str(debit.withdrawal_number)] if debit.withdrawal_number else [])
    return Transfer(debit.date, debit.amount, debit.memo, debit.reference, debit.clock, debit.balance, quoted)
