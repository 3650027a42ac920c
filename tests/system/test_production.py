import os
import secrets
import subprocess

import psycopg
import pytest

from tests.support.demo import PORTAL, clean_environment

PRODUCTION = {
    "DATABASE_URL": "postgres:///unused",
    "REDIS_URL": "unix:///unused",
    "EMAIL_URL": "memorymail://",
    "PORTAL_SECRET_KEY": secrets.token_hex(32),
    "PORTAL_URL": "https://portal.example.invalid",
    "PORTAL_STREAM_URL": "wss://portal.example.invalid/stream",
    "PORTAL_MEMBER_CODE": "123",
    "PORTAL_MEMBER_NAME": "Example",
    "PORTAL_MEMBER_BANK_NAME": "Example Bank",
    "PORTAL_MEMBER_BANK_ACCOUNT": "1",
    "PORTAL_FIX_HOST": "127.0.0.1",
    "PORTAL_EMAIL_FROM": "portal@example.invalid",
}


def portal(tmp_path, *arguments, **settings):
    env = clean_environment() | PRODUCTION | settings
    return subprocess.run(
        [*PORTAL, *arguments], env=env, cwd=tmp_path, capture_output=True, text=True, timeout=120
    )


@pytest.mark.parametrize(
    ("role", "settings", "complaint"),
    [
        ("web", {"PORTAL_SECRET_KEY": "short"}, "PORTAL_SECRET_KEY needs 50"),
        ("gateway", {"PORTAL_FIX_PASSWORD": "change-me"}, "PORTAL_FIX_PASSWORD holds a sample secret"),
        ("worker", {"EMAIL_URL": ""}, "EMAIL_URL is not set"),
        ("simulator", {}, "only in a sandbox"),
    ],
)
def test_production_refuses_to_start(tmp_path, role, settings, complaint):
    refused = portal(tmp_path, "run", role, **settings)
    assert (refused.returncode, complaint in refused.stderr, "Traceback" in refused.stderr) == (
        2,
        True,
        False,
    )


def test_production_has_no_sandbox(tmp_path, db):
    script = """
from django.conf import settings
from django.test import Client
client = Client(HTTP_HOST="portal.example.invalid", HTTP_X_FORWARDED_PROTO="https")
print([client.post(f"/api/v1/{path}").status_code for path in ("sandbox/prices", "orders")], settings.FIX_TLS)
print("sandbox" in client.get("/api/v1/schema").text, settings.SESSION_COOKIE_SECURE)
"""
    settings = {"PORTAL_STILL": "1", "DATABASE_URL": os.environ["DATABASE_URL"]}
    shown = portal(tmp_path, "manage", "shell", "--no-imports", "-c", script, **settings)
    assert shown.stdout == "[404, 401] True\nFalse True\n", shown.stderr


def test_one_command_sets_production_up_and_djangos_deployment_check_is_clean(tmp_path):
    with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as server:
        server.execute("CREATE DATABASE production")
    servers = {
        "DATABASE_URL": os.environ["DATABASE_URL"].rpartition("/")[0] + "/production",
        "REDIS_URL": os.environ["REDIS_URL"],
    }

    assert (
        "REDIS_URL cannot be reached"
        in portal(tmp_path, "setup", DATABASE_URL=servers["DATABASE_URL"]).stderr
    )
    password = portal(tmp_path, "setup", "--admin", "root", **servers).stdout.split()[-1]
    assert "already" in portal(tmp_path, "setup", "--admin", "another", **servers).stdout

    script = f"""
from django.core.management import call_command
call_command("check", deploy=True, fail_level="WARNING")
print([(user.username, user.check_password({password!r})) for user in User.objects.all()])
"""
    shown = portal(tmp_path, "manage", "shell", "-v0", "-c", script, **servers)
    assert shown.stdout == "System check identified no issues (0 silenced).\n[('root', True)]\n", shown.stderr
