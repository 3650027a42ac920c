from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet

from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.models import Delivery, Notice
from trading.markets.selectors import rulebook
from trading.positions.models import Position
from trading.risk.models import MarginCall

_ABOUT_A_CALL = {
    kind.name for kind in (kinds.MARGIN_CALL, kinds.CLOSE_ORDERED, kinds.CLOSED_FOR_MARGIN, kinds.DEFICIT)
}


def audience(product: str) -> QuerySet[Account]:
    """The accounts that hold a position in the product. With no product, all that are not closed."""
    accounts = Account.objects.exclude(status=Account.Status.CLOSED)
    if not product:
        return accounts
    rules, held = rulebook(), Position.objects.values_list("contract", flat=True).distinct()
    contracts = [code for code in held if rules.contract(code).product.code == product]
    return accounts.filter(id__in=Position.objects.filter(contract__in=contracts).values("account"))


def notices_of(call: MarginCall) -> QuerySet[Notice]:
    """What the customer was told about margin, from this call until the account's next one."""
    told = Notice.objects.filter(account=call.account_id, kind__in=_ABOUT_A_CALL, time__gte=call.time)
    later = MarginCall.objects.filter(account=call.account_id, id__gt=call.id).order_by("id").first()
    told = told.filter(time__lt=later.time) if later else told
    return told.exclude(because=kinds.CLOSED_FOR_EXPIRY.because)


def undeliverable_addresses(account_id: int | None = None) -> QuerySet[Delivery]:
    """The latest refused delivery to each address that is still on record and has taken nothing since."""
    refused = Delivery.objects.filter(sent_at=None, undeliverable=True)
    refused = refused.filter(notice__account=account_id) if account_id else refused
    latest = refused.values("notice__account", "address").annotate(last=Max("id")).values("last")
    is_mail = Q(channel=Delivery.Channel.EMAIL)
    is_on_record = (is_mail & Q(address=F("notice__account__customer__user__email"))) | (
        ~is_mail & Q(address=F("notice__account__customer__phone"))
    )
    sent_since = Delivery.objects.filter(
        notice__account=OuterRef("notice__account"),
        channel=OuterRef("channel"),
        address=OuterRef("address"),
        sent_at__isnull=False,
        id__gt=OuterRef("id"),
    )
    standing = Delivery.objects.filter(is_on_record, ~Exists(sent_since), id__in=latest)
    return standing.exclude(notice__account__status=Account.Status.CLOSED)
