import threading

from django.db import connections


def keep_connections_by_thread() -> None:
    """Django's store of connections also tells coroutines apart, which slows every query. We use threads."""
    if not hasattr(connections, "_connections"):
        raise RuntimeError("This version of Django keeps its connections elsewhere.")
    connections._connections = threading.local()
