from trading.markets import shipped
from trading.markets.models import BY_TABLE


def load_shipped_figures() -> None:
    """Add each shipped row whose subject has none for that date. A member's own row is never overridden."""
    for table in shipped.TABLES:
        model, rows = BY_TABLE[table], shipped.rows(table)
        key = [name for name in ("product", "currency", "effective_from") if name in rows[0]]
        known = set(model._default_manager.values_list(*key))
        model._default_manager.bulk_create(
            model(**row) for row in rows if tuple(row[n] for n in key) not in known
        )
