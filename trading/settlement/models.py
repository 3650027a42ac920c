from decimal import Decimal

import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.controls.tally import Tally
from accounts.core import exact_json
from accounts.core.db.triggers import append_only
from accounts.customers.models import Account
from trading.positions.margin import ratio

RESTATED = ("daily_pnl", "unrealized_pnl", "closes_short", "positions")
"""The fields of a statement that rest on settlement prices. No cash does."""


class DayClose(models.Model):
    trade_date = models.DateField(_("trade date"), unique=True)
    finished_at = models.DateTimeField(_("finished"), null=True, blank=True)
    missing_prices = models.JSONField(_("missing settlement prices"), default=list, blank=True)
    accounts = models.PositiveIntegerField(_("accounts"), default=0)
    accounts_done = models.PositiveIntegerField(_("accounts settled"), default=0)

    class Meta:
        verbose_name = _("day close")
        verbose_name_plural = _("day closes")

    def __str__(self) -> str:
        return str(self.trade_date)


class Statement(models.Model):
    """An account's day, in VND. Only days with trades or positions are stored; the ledger gives the rest."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, verbose_name=_("account"))
    trade_date = models.DateField(_("trade date"))
    opening_balance = models.BigIntegerField(_("opening balance"))
    deposits = models.BigIntegerField(_("deposits"))
    withdrawals = models.BigIntegerField(_("withdrawals"))
    fees = models.BigIntegerField(_("fees"))
    taxes = models.BigIntegerField(_("taxes"))
    deliveries = models.BigIntegerField(_("goods delivered"))
    adjustments = models.BigIntegerField(_("adjustments"), default=0)
    realized_pnl = models.BigIntegerField(_("realised P&L"))
    closing_balance = models.BigIntegerField(_("closing balance"))
    daily_pnl = models.BigIntegerField(_("day's P&L"), default=0)
    unrealized_pnl = models.BigIntegerField(_("unrealised P&L"), default=0)
    required_margin = models.BigIntegerField(_("required margin"), default=0)
    closes_short = models.PositiveSmallIntegerField(_("day closes under the call level"), default=0)
    """In a row, this one included."""
    positions = models.JSONField(default=list)
    """Those open at the day's end: `contract`, `quantity`, `cost` and `settlement_price`."""

    class Meta:
        verbose_name = _("statement")
        verbose_name_plural = _("statements")
        constraints = [models.UniqueConstraint(name="one_statement_a_day", fields=["account", "trade_date"])]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="cash_as_issued", exclude=list(RESTATED)),
            pgtrigger.Trigger(
                name="replaced_on_record",
                when=pgtrigger.Before,
                operation=pgtrigger.Update,
                func=f"""
                    IF NOT EXISTS (
                        SELECT FROM settlement_replacedstatement WHERE statement_id = OLD.id
                        AND {" AND ".join(f"{name} = OLD.{name}" for name in RESTATED)}
                    ) THEN
                        RAISE EXCEPTION 'Cannot update a statement before it is on record as replaced';
                    END IF;
                    RETURN NEW;
                """,
            ),
            *(each for each in append_only() if each.name == "no_truncate"),
        ]

    def __str__(self) -> str:
        return str(self.trade_date)

    @property
    def equity(self) -> int:
        return self.closing_balance + self.unrealized_pnl

    @property
    def margin_ratio(self) -> Decimal | None:
        return ratio(self.equity, self.required_margin)


class Restatement(models.Model):
    """New settlement prices for a day that has closed. A worker brings the statements into line."""

    trade_date = models.DateField(_("trade date"))
    prices = models.JSONField(encoder=exact_json.Encoder, decoder=exact_json.Decoder)
    """By contract, the `old` price, if there was one, and the `new`."""
    reason = models.CharField(_("reason"), max_length=200)
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("approved by")
    )
    accounts = models.PositiveIntegerField(_("accounts"), default=0)
    accounts_done = models.PositiveIntegerField(_("accounts restated"), default=0)
    last_account_id = models.BigIntegerField(default=0)
    """Accounts are restated in the order of their ids. A worker that takes over goes on after this one."""
    finished_at = models.DateTimeField(_("finished"), null=True, blank=True)

    class Meta:
        verbose_name = _("restatement")
        verbose_name_plural = _("restatements")
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="as_approved", fields=["trade_date", "prices", "reason", "time", "by"]),
        ]

    def __str__(self) -> str:
        return f"#{self.pk}"


class ReplacedStatement(models.Model):
    """What a statement said until a restatement. Its other fields never change."""

    statement = models.ForeignKey(Statement, models.PROTECT, db_index=False, related_name="replaced")
    restatement = models.ForeignKey(Restatement, models.PROTECT, verbose_name=_("restatement"))
    daily_pnl = models.BigIntegerField(_("day's P&L"))
    unrealized_pnl = models.BigIntegerField(_("unrealised P&L"))
    closes_short = models.PositiveSmallIntegerField(_("day closes under the call level"))
    positions = models.JSONField()

    class Meta:
        verbose_name = _("replaced statement")
        verbose_name_plural = _("replaced statements")
        constraints = [models.UniqueConstraint(name="replaced_once", fields=["statement", "restatement"])]
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.statement)

    @property
    def equity(self) -> int:
        return self.statement.closing_balance + self.unrealized_pnl


class FinalPrice(models.Model):
    """A cash-settled contract's final settlement price (Art. 3). A later row corrects an earlier one."""

    contract = models.CharField(_("contract"), max_length=16, db_index=True)
    price = models.DecimalField(_("final settlement price"), max_digits=18, decimal_places=8)
    reason = models.CharField(_("reason"), max_length=200, blank=True)
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("approved by")
    )
    applied_at = models.DateTimeField(_("applied"), null=True, blank=True)
    """When every position had been settled at it."""

    class Meta:
        verbose_name = _("final settlement price")
        verbose_name_plural = _("final settlement prices")
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="as_approved", exclude=["applied_at"]),
        ]

    def __str__(self) -> str:
        return self.contract


class Transfer(models.Model):
    """Money that the member moves between its bank, MXV and its own pocket."""

    class Kind(models.TextChoices):
        TO_MXV = "to_mxv", _("Customer money from the bank to MXV")
        FROM_MXV = "from_mxv", _("Customer money from MXV to the bank")
        LOSS = "loss", _("Net loss taken by MXV")
        PROFIT = "profit", _("Net profit credited by MXV")
        FEES = "fees", _("Fees taken by MXV")
        TAXES = "taxes", _("Taxes paid from the bank")
        EARNINGS = "earnings", _("Earned fees drawn from the bank")
        RESERVE_IN = "reserve_in", _("Reserve paid to MXV")
        RESERVE_OUT = "reserve_out", _("Reserve returned by MXV")
        WITHHELD = "withheld", _("Tax withheld from introducers, paid to the state")

    kind = models.CharField(_("kind"), max_length=11, choices=Kind)
    amount = models.BigIntegerField(_("amount"))
    reference = models.CharField(_("reference"), max_length=64, unique=True)
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("entered by")
    )

    class Meta:
        verbose_name = _("member's transfer")
        verbose_name_plural = _("member's transfers")
        constraints = [models.CheckConstraint(name="transfer_is_positive", condition=models.Q(amount__gt=0))]
        triggers = append_only()

    def __str__(self) -> str:
        return self.reference


class Reconciliation(models.Model):
    """One of MXV's files, compared with a closed day."""

    class Subject(models.TextChoices):
        TRADES = "trades", _("Trades")
        POSITIONS = "positions", _("Positions")

    trade_date = models.DateField(_("trade date"))
    subject = models.CharField(_("kind"), max_length=9, choices=Subject)
    rows = models.PositiveIntegerField(_("rows"))
    differences = models.JSONField()
    """Each an `account`, `contract`, `side` and `price`, with `ours` and `theirs` in lots."""
    file = models.JSONField(default=dict)
    """The `Tally` of the file's rows. Empty in reconciliations made before rows were accounted for."""
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("entered by")
    )

    class Meta:
        verbose_name = _("reconciliation")
        verbose_name_plural = _("reconciliations")
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"

    @property
    def tally(self) -> Tally:
        return Tally.from_json({"taken": self.rows} | self.file)

    @property
    def agrees(self) -> bool:
        """Never, if any of the file could not be compared."""
        return not (self.differences or self.tally.faults or self.tally.warnings)
