"""How far a long piece of work has come. Outside a job nobody is watching, and it costs nothing."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


class Superseded(Exception):
    """The job was given to another worker, or given up, so this one must stop."""


@dataclass
class Progress:
    done: int = 0
    total: int = 0
    is_superseded: bool = False


_watched = ContextVar[Progress | None]("progress", default=None)


def counted(items: Collection[Item]) -> Iterator[Item]:
    """Loop over the items, and count them for the job's progress bar."""
    progress = _watched.get() or Progress()
    progress.done, progress.total = 0, len(items)
    for item in items:
        if progress.is_superseded:
            raise Superseded
        yield item
        progress.done += 1


@contextmanager
def watching(progress: Progress) -> Iterator[None]:
    token = _watched.set(progress)
    try:
        yield
    finally:
        _watched.reset(token)
