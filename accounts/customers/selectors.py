from django.db.models import QuerySet

from accounts.core.db.prepared import Parameter, among, prepared
from accounts.customers.models import Account


@prepared
def with_customers(account_ids: Parameter) -> QuerySet[Account]:
    return Account.objects.select_related("customer").filter(among("id", account_ids))
