"""Printing each figure as it is measured."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import psutil


def show(what: str, figure: str) -> None:
    print(f"  {what:<62}{figure}", flush=True)


def percentile(seconds: Sequence[float], share: float) -> float:
    return sorted(seconds)[min(len(seconds) - 1, int(len(seconds) * share))]


def spread(seconds: Sequence[float]) -> str:
    median, p99 = (percentile(seconds, share) * 1000 for share in (0.5, 0.99))
    return f"median {median:.1f} ms, p99 {p99:.1f} ms, of {len(seconds):,}"


def costs(cpu_seconds: Mapping[str, float], count: int) -> None:
    each = {role: seconds / count * 1000 for role, seconds in cpu_seconds.items()}
    largest = [role for role in sorted(each, key=each.__getitem__, reverse=True) if each[role] >= 0.02]
    show("  CPU ms for each", ", ".join(f"{role} {each[role]:.2f}" for role in largest))


@contextmanager
def steal_time() -> Iterator[None]:
    """Say how much CPU time a virtual machine's host gave to others. A percentile depends on it."""
    psutil.cpu_times_percent()
    yield
    show("Steal time during the next measure", f"{getattr(psutil.cpu_times_percent(), 'steal', 0):.0f}%")
