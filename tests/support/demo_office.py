"""A demo's back office over plain HTTP, without a browser."""

import re
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener


def signed_in_office(demo):
    """Returns a function that gives a page's HTML, and raises on an error status."""
    opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def page(path, form=None):
        with opener.open(demo.url + path, form and urlencode(form).encode(), timeout=60) as response:
            assert response.url == demo.url + path or "/login/" not in response.url, f"{path} needs a login."
            return response.read().decode()

    login = next(login for login in demo.details["logins"] if login["username"] == "admin")
    token = re.search('name="csrfmiddlewaretoken" value="(.+?)"', page("/office/login/"))[1]
    page(
        "/office/login/",
        {
            "username": "admin",
            "password": login["password"],
            "csrfmiddlewaretoken": token,
            "next": "/office/",
        },
    )
    return page
