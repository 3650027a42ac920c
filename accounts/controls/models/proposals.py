from typing import Any

import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.functional import classproperty
from django.utils.translation import gettext_lazy as _

from accounts.controls import procedures
from accounts.core import exact_json
from accounts.customers.models import Account
from accounts.funding.models import Adjustment, BankLine, Withdrawal


class Proposal(models.Model):
    """An act that one member of staff asks for and another decides. Only `proposals` writes it."""

    class Kind(models.TextChoices):
        DEPOSIT = "deposit", _("Deposit confirmed by hand")
        LINE = "bank_line", _("Bank line assigned by hand")
        WITHDRAWAL = "withdrawal", _("Payment of a withdrawal")
        RETURN = "return", _("Withdrawal returned")
        ADJUSTMENT = "adjustment", _("Adjustment")
        BANK_ACCOUNT = "bank_account", _("Change of bank account")
        CONTACT = "contact", _("Change of a customer's details")
        MEMBER_PROFILE = "member_profile", _("The member's details")
        STAFF = "staff", _("Staff login or role")
        DEPOSIT_MOVE = "deposit_move", _("Deposit moved to another account")
        BANK_ENTRY = "bank_entry", _("Bank interest, charge or own money")
        DEFICIT_COVER = "deficit_cover", _("Deficit covered by the member")
        SETTLEMENT_PRICES = "settlement_prices", _("Settlement prices")
        FINAL_SETTLEMENT = "final_settlement", _("Final settlement price")
        RESTATEMENT = "restatement", _("Day restated")
        QUOTE_ORDER = "quote_order", _("Price of a quote order")
        DELIVERY = "delivery", _("Delivery of goods")
        DECISION = "decision", _("Rulebook decision")
        PRODUCT = "product", _("Product added or corrected")
        FIGURES = "figures", _("Margins and fees confirmed")
        CUSTOMER_IMPORT = "customer_import", _("Customers moved in")
        MISSED_FILL = "missed_fill", _("Missed fill booked")
        ORDER_END = "order_end", _("Order ended by staff")
        ERROR_TRADE = "error_trade", _("Error trade taken over")
        TRANSFER = "transfer", _("Transfer of the member's")
        ERASURE = "erasure", _("Erasure of personal data")
        PRODUCT_SYMBOL = "product_symbol", _("Product symbol at the exchange")
        FEE_PLAN = "fee_plan", _("New fee plan")
        PLAN_RATE = "plan_rate", _("Rate of a fee plan")
        PLAN_MEMBERSHIP = "plan_membership", _("Accounts' fee plan")
        MONTHLY_CHARGE = "monthly_charge", _("Monthly charge")
        SUBSCRIPTION = "subscription", _("Subscription to a monthly charge")
        INTRODUCER = "introducer", _("Introducer")
        INTRODUCTION = "introduction", _("Accounts' introducer")
        COMMISSION_PAYMENT = "commission_payment", _("Payment of a commission")

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")
        DROPPED = "dropped", _("Dropped")
        """Taken back by its proposer, or its withdrawal was released."""

    kind = models.CharField(_("kind"), max_length=24, choices=Kind)
    subject = models.CharField(max_length=64)
    """What it is about, within its kind: a bank reference, a row's id or an idempotency key."""
    account = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, verbose_name=_("account"))
    amount = models.BigIntegerField(_("amount"), null=True, blank=True)
    withdrawal = models.ForeignKey(
        Withdrawal, models.PROTECT, null=True, blank=True, verbose_name=_("withdrawal")
    )
    line = models.ForeignKey(BankLine, models.PROTECT, null=True, blank=True, verbose_name=_("bank line"))
    bank_reference = models.CharField(_("bank reference"), max_length=64, blank=True)
    separate = models.BooleanField(_("said to be a separate transfer"), default=False)
    against = models.CharField(_("other side"), max_length=16, choices=Adjustment.Against, blank=True)
    bank_name = models.CharField(_("bank"), max_length=100, blank=True)
    bank_account_number = models.CharField(_("bank account number"), max_length=34, blank=True)
    terms = models.JSONField(default=dict, blank=True, encoder=exact_json.Encoder, decoder=exact_json.Decoder)
    """The kind's own terms. Decimals, dates and times come back as they went in."""
    reason = models.CharField(_("reason"), max_length=200, blank=True)
    time = models.DateTimeField(_("time"))
    proposed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("proposed by")
    )
    status = models.CharField(_("status"), max_length=8, choices=Status, default=Status.WAITING)
    decided_at = models.DateTimeField(_("decided"), null=True, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("decided by"),
    )
    objection = models.CharField(_("why it was not approved"), max_length=200, blank=True)
    seen = models.JSONField(default=dict, blank=True, encoder=exact_json.Encoder, decoder=exact_json.Decoder)
    """Its rows as they stood at the decision, by language."""

    class Meta:
        verbose_name = _("proposal")
        verbose_name_plural = _("proposals")
        constraints = [
            models.CheckConstraint(
                name="decided_by_a_second_person",
                condition=models.Q(status__in=["waiting", "dropped"])
                | (models.Q(decided_by__isnull=False) & ~models.Q(decided_by=models.F("proposed_by"))),
            ),
            models.UniqueConstraint(
                name="one_waiting_proposal", fields=["kind", "subject"], condition=models.Q(status="waiting")
            ),
        ]
        indexes = [models.Index(name="proposals_by_subject", fields=["subject"])]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="only_decided_and_only_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    "OLD.status <> 'waiting' OR "
                    "to_jsonb(OLD) - 'status' - 'decided_at' - 'decided_by_id' - 'objection' - 'seen' <> "
                    "to_jsonb(NEW) - 'status' - 'decided_at' - 'decided_by_id' - 'objection' - 'seen'"
                ),
            ),
        ]

    def __str__(self) -> str:
        return f"#{self.pk}"

    def pick(self, *names: str) -> dict[str, Any]:
        """These fields, as keyword arguments for the service that carries it out."""
        return {name: getattr(self, name) for name in names}

    @classproperty
    def NEEDS(cls) -> dict[str, str]:
        """The permission that both people hold, by kind."""
        return procedures.permissions()
