"""Network namespaces of a test's own, in which packets can be dropped. All addresses are loopback's."""

import ctypes
import os
import shutil
import signal
import subprocess
from contextlib import contextmanager, suppress
from itertools import count

import psutil

CLONE_NEWNET = 0x40000000
_libc = ctypes.CDLL(None, use_errno=True)
# Classic BPF for `tc`, where 2 means "drop". The ports of TCP over IPv4 are at bytes 34 and 36 of a frame.
_DROP_ALL = "1,6 0 0 2"
_DROP_PORT = "6,40 0 0 34,21 2 0 {0},40 0 0 36,21 0 1 {0},6 0 0 2,6 0 0 0"


class NoNamespace(Exception):
    """Says why this machine cannot make one."""


class Namespace:
    def __init__(self):
        if not (shutil.which("ip") and shutil.which("tc")):
            raise NoNamespace("Dropping packets needs `ip` and `tc`, of iproute2.")
        with _coming_back():
            if _libc.unshare(CLONE_NEWNET):
                raise NoNamespace(f"No network namespace can be made: {os.strerror(ctypes.get_errno())}.")
            self.fd = _own()

    @contextmanager
    def entered(self):
        """This thread is inside for the block. The threads and processes that it starts stay inside."""
        with _coming_back():
            _enter(self.fd)
            yield

    def run(self, *commands):
        with self.entered():
            for command in commands:
                subprocess.run(["sh", "-c", command], check=True, capture_output=True)

    @contextmanager
    def dropping(self, device, program):
        """Packets are lost as they arrive, so their sender gets no error."""
        self.run(f"tc filter add dev {device} ingress bpf direct-action bytecode '{program}'")
        try:
            yield
        finally:
            self.run(f"tc filter del dev {device} ingress")


class Network(Namespace):
    """The first host, 127.0.0.1. It has no way out."""

    def __init__(self):
        super().__init__()
        self._numbers, self._hosts = count(1), []
        try:
            self.run(
                "ip link set lo up", "ip address del 127.0.0.1/8 dev lo", "ip address add 127.0.0.1/32 dev lo"
            )
            self.run("tc qdisc add dev lo clsact", "ip link add name trial type veth", "ip link del trial")
            with self.port_cut(1):
                pass
        except subprocess.CalledProcessError as error:
            self.close()
            raise NoNamespace(f"`{error.cmd[-1]}` fails here: {error.stderr.decode().strip()}") from None

    def port_cut(self, port):
        return self.dropping("lo", _DROP_PORT.format(port))

    def add_host(self):
        self._hosts.append(Host(self, next(self._numbers)))
        return self._hosts[-1]

    def close(self):
        for each in (self, *self._hosts):
            os.close(each.fd)


class Host(Namespace):
    """Another host, from which 127.0.0.1 is the first one."""

    def __init__(self, network, number):
        super().__init__()
        self.address, self._network, self._device = f"127.0.{number}.2", network, f"host{number}"
        network.run(
            f"ip link add name {self._device} type veth peer name wire netns /proc/{os.getpid()}/fd/{self.fd}"
        )
        for side, device, far in ((network, self._device, self.address), (self, "wire", "127.0.0.1")):
            side.run(
                f"echo 1 > /proc/sys/net/ipv4/conf/{device}/route_localnet",
                f"ip link set {device} up",
                f"ip address add {'127.0.0.1' if side is network else self.address}/32 dev {device}",
                f"ip route add {far} dev {device}",
                f"tc qdisc add dev {device} clsact",
            )

    @contextmanager
    def cut(self):
        with self.dropping("wire", _DROP_ALL), self._network.dropping(self._device, _DROP_ALL):
            yield


@contextmanager
def frozen(*pids):
    """SIGSTOP these processes, which the caller has started, and their children."""
    stopped = []
    try:
        for pid in pids:
            stopped += _signal([psutil.Process(pid)], signal.SIGSTOP)
            stopped += _signal(psutil.Process(pid).children(recursive=True), signal.SIGSTOP)
        yield
    finally:
        _signal(stopped, signal.SIGCONT)


def _signal(processes, number):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(number)
    return processes


@contextmanager
def _coming_back():
    before = _own()
    try:
        yield
    finally:
        if os.stat(before).st_ino != os.stat("/proc/thread-self/ns/net").st_ino:
            _enter(before)
        os.close(before)


def _own():
    return os.open("/proc/thread-self/ns/net", os.O_RDONLY)


def _enter(fd):
    if _libc.setns(fd, CLONE_NEWNET):
        raise OSError(ctypes.get_errno(), "setns failed")
