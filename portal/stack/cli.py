"""The `portal` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

from accounts.core.days import VIETNAM
from portal.stack import backup, check_link, home, setup, supervisor
from portal.stack.children import StackError
from portal.stack.roles import ROLES


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    try:
        if arguments and arguments[0] == "manage":  # All that follows is Django's to parse.
            return _manage(arguments[1:])
        given = _parser().parse_args(arguments)
        return int(given.command(given) or 0)
    except (StackError, ImproperlyConfigured, OSError, OperationalError) as error:
        print(f"portal: {error}", file=sys.stderr)
        return 2


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="portal", description="The portal of a business member of MXV.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    demo = commands.add_parser("demo", help="run the whole system as a sandbox, on loopback")
    demo.add_argument(
        "--data", type=Path, default=home.DEFAULT, metavar="DIR", help="where its state lasts (.demo)"
    )
    demo.add_argument(
        "--port", type=_port, default=home.DEFAULT_PORT, metavar="N", help="of the pages and the API (8000)"
    )
    demo.add_argument(
        "--at", type=_moment, metavar="TIME", help="start a new DIR's clock at this ISO 8601 time"
    )
    demo.add_argument("--still", action="store_true", help="no sample customers, price moves or rate limits")
    demo.add_argument("--webapi", action="store_true", help="take the simulator's prices by CQG's WebAPI")
    demo.add_argument("--history", action="store_true", help="add some weeks of invented business")
    demo.set_defaults(
        command=lambda a: supervisor.run(
            data=a.data, port=a.port, at=a.at, still=a.still, webapi=a.webapi, history=a.history
        )
    )

    run = commands.add_parser("run", help="run one role, configured by the environment")
    run.add_argument("role", choices=ROLES)
    run.set_defaults(command=lambda given: ROLES[given.role]())

    check = commands.add_parser(
        "check-books", help="rebuild balances, positions and statements; exit 1 on any difference"
    )
    check.add_argument("--data", type=Path, metavar="DIR", help="a demo's folder, running or not")
    check.set_defaults(command=_check_books)

    check_link.add_arguments(
        commands.add_parser("check-link", help="try the counterparty and the prices; exit 1 on any failure")
    )

    for name, command, does in (
        ("backup", _back_up, "write the whole database to a new file"),
        ("restore", _restore, "fill an empty database from a backup, and check the books"),
    ):
        each = commands.add_parser(name, help=does)
        each.add_argument("file", type=Path)
        each.add_argument("--data", type=Path, metavar="DIR", help="a demo's folder")
        each.set_defaults(command=command)

    prepare = commands.add_parser(
        "setup", help="check the settings and servers, and bring the database up to date"
    )
    prepare.add_argument(
        "--admin", metavar="NAME", help="also make the first administrator, if there is none"
    )
    prepare.set_defaults(command=_set_up)
    commands.add_parser("populate", help="make and print a running sandbox's logins").set_defaults(
        command=_populate
    )
    commands.add_parser("manage", help="run one of Django's commands")
    return parser


def _check_books(given: argparse.Namespace) -> int:
    with setup.database(given.data, upgrade=True):
        return _report_books()


def _report_books() -> int:
    from trading.earning import proof
    from trading.settlement import books

    found = [*books.differences(), *proof.differences()]
    print("\n".join(found) or "The books agree.")
    return 1 if found else 0


def _back_up(given: argparse.Namespace) -> None:
    with setup.database(given.data):
        backup.back_up(given.file)
    print(
        f"Wrote {given.file}. It holds customers' data: keep it as safe as the database. "
        "Restoring it needs this installation's encryption keys."
    )


def _restore(given: argparse.Namespace) -> int:
    with setup.database(given.data, create=bool(given.data)):
        backup.restore(given.file)
        setup.migrate()
        return _report_books()


def _set_up(given: argparse.Namespace) -> None:
    setup.start_django()
    setup.check()
    setup.migrate()
    print("The database is up to date.")
    if given.admin and (password := setup.first_administrator(given.admin)):
        print(f"Sign in at {settings.PUBLIC_URL}/office/ as {given.admin} with the password {password}")
    elif given.admin:
        print("There is an administrator already, so none was made.")


def _populate(given: argparse.Namespace) -> None:
    if not settings.SANDBOX:
        raise StackError("Only a sandbox has sample logins. Use `portal setup --admin NAME`.")
    setup.start_django()
    details = supervisor.populate()
    print(f"{supervisor.describe(details)}\n  Staff token  {details['staff_token']}")


def _manage(arguments: Sequence[str]) -> int:
    if arguments and arguments[0] == "test":
        os.execv(sys.executable, [sys.executable, "-m", "pytest", *arguments[1:]])
    with setup.database(None, create=True):
        execute_from_command_line(["manage.py", *arguments])
    return 0


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number")
    return int(text)


def _moment(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a time such as 2026-03-02T10:00+07:00") from None
    if not 2000 <= moment.year <= 2080:
        raise argparse.ArgumentTypeError("the year must be from 2000 to 2080")
    return moment if moment.tzinfo else moment.replace(tzinfo=VIETNAM)
