from django.db import models


class Bar(models.Model):
    """The trades of a minute, an hour or a trade date. One with no trade has no row."""

    pk = models.CompositePrimaryKey("symbol", "minutes", "start")
    symbol = models.CharField(max_length=16)
    """The contract's code; for an LME metal, the rolling symbol."""
    minutes = models.PositiveSmallIntegerField()
    start = models.DateTimeField()
    """For a trade date, its midnight in Vietnam."""
    open = models.DecimalField(max_digits=18, decimal_places=8)
    high = models.DecimalField(max_digits=18, decimal_places=8)
    low = models.DecimalField(max_digits=18, decimal_places=8)
    close = models.DecimalField(max_digits=18, decimal_places=8)
    volume = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.symbol} {self.start}"
