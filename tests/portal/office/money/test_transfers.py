from django.urls import reverse

from trading.settlement.models import Transfer


def test_earnings_over_the_surplus_are_questioned_and_wait_for_a_second_person(world, office, approve):
    world.customer()
    url, given = reverse("admin:transfer"), {"kind": "earnings", "amount": "5000000", "reference": "FT9"}
    questioned = office.post(url, given)
    assert questioned.context["marks"]

    assert office.post(url, given | {"checked": questioned.context["marks"]}).status_code == 302
    assert not Transfer.objects.exists()
    approve()
    assert list(Transfer.objects.values_list("kind", "amount")) == [("earnings", 5_000_000)]
