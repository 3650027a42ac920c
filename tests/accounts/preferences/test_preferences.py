import json

import pytest
from django.test import Client

from accounts.preferences import services


def put(api, name, value):
    return api.put(f"preferences/{name}", {"value": value})


def test_a_preference_comes_back_as_it_was_sent_and_only_to_its_owner(world):
    api, other = (world.api(world.customer(cash=0).customer.user) for _ in range(2))
    value = {"width": 0.25, "notes": ["đỉnh </script>\0", None, True, -3]}
    assert [put(api, "chart", each).status_code for each in ("first", value)] == [204, 204]
    assert api.get("preferences/chart").json() == {"value": value}
    assert other.get("preferences/chart").json() == {"value": None}
    put(api, "chart", "half \ud800")
    assert api.get("preferences/chart").json() == {"value": "half ?"}
    put(api, "chart", None)
    assert api.get("preferences/chart").json() == {"value": None}


def test_the_screen_comes_with_all_preferences_but_the_drawings(world):
    user, browser = world.customer(cash=0).customer.user, Client()
    for name in ("folded", "drawings-ZCE"):
        put(world.api(user), name, ["</script>"])
    browser.force_login(user)
    page = browser.get("/")
    assert page.context["boot"]["preferences"] == {"folded": ["</script>"]}
    assert '["</script>"]' not in page.text


@pytest.mark.parametrize(
    ("name", "value", "code"),
    [
        ("n" * 41, 1, "invalid_request"),
        ("chart", "x" * services.MOST_BYTES, "preference_too_large"),
        ("chart", json.loads("[" * 9 + "]" * 9), "preference_unfit"),
        ("chart", [1e300], "preference_unfit"),
    ],
    ids=["name", "size", "depth", "number"],
)
def test_what_is_past_a_limit_is_refused_and_the_old_value_stays(world, name, value, code):
    api = world.api(world.customer(cash=0).customer.user)
    put(api, "chart", "old")
    assert put(api, name, value).json()["code"] == code
    assert api.get("preferences/chart").json() == {"value": "old"}


def test_a_full_account_can_change_a_preference_but_add_none(world, monkeypatch):
    monkeypatch.setattr(services, "MOST", 2)
    api = world.api(world.customer(cash=0).customer.user)
    assert [put(api, name, 1).status_code for name in "abca"] == [204, 204, 422, 204]
