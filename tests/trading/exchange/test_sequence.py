from dataclasses import replace
from queue import SimpleQueue

import pytest

from accounts.customers.locking import ACCOUNT_BUSY
from portal.stack.home import free_port
from tests.support.exchange.faults import Run
from trading.exchange import counterparty
from trading.exchange.fix.order_link import FixOrderLink
from trading.exchange.fix.sequence import Sequence
from trading.exchange.fix.wire import Message
from trading.exchange.stored_numbers import StoredNumbers
from trading.orders.execution import reports


def test_a_number_is_stored_only_when_what_its_message_caused_is(world, monkeypatch):
    run = Run(world, seed=1)
    run.calm = True
    assert run.record
    run.pump()
    order, before = world.place(run.accounts[0], 1), StoredNumbers("faults").load().incoming

    def busy(answer):
        raise ACCOUNT_BUSY()

    with monkeypatch.context() as patch:
        patch.setattr(reports, "receive", busy)
        patch.setattr(reports, "receive_together", lambda answers: 0)
        run.pump()
    assert (len(run.record.said) >= before + 1, StoredNumbers("faults").load().incoming) == (True, before)
    run.kill_gateway()
    run.pump()
    order.refresh_from_db()
    assert (order.status, StoredNumbers("faults").load().incoming) == ("filled", len(run.record.said) + 1)


@pytest.mark.parametrize(
    ("text", "outgoing"),
    [
        ("MsgSeqNum too low, expecting 73 but received 1", 73),
        ("Sequence number too high. Expected: 2", 2),
        ("Wrong password, expected 8 characters", 1),
    ],
)
def test_a_refused_logon_teaches_the_number_that_is_expected(world, text, outgoing):
    sequence = Sequence(StoredNumbers("session"))
    sequence.learn_from_refusal([Message.of("5", MsgSeqNum=9, Text=text)])
    assert sequence.outgoing == outgoing


def test_a_port_on_which_nobody_listens_is_named():
    events, port = SimpleQueue(), free_port()
    link = FixOrderLink(replace(counterparty.fix_config(), port=port), events)
    link.start()
    try:
        while not hasattr(failure := events.get(timeout=20), "settings"):
            pass
    finally:
        link.stop()
    assert (failure.cause, str(port) in failure.detail) == ("unreachable", True)
