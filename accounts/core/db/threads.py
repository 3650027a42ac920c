import threading

from django.db import connections


def keep_connections_by_thread() -> None:
    """Keep Django's connections in a plain thread-local. Its own also tracks coroutines, and is slower."""
    if not hasattr(connections, "_connections"):
        raise RuntimeError("This version of Django keeps its connections elsewhere.")
    connections._connections = threading.local()
