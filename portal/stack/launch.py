"""Starts a child process of the demo: `launch.py PARENT_PID USER COMMAND...`.

It is a script of its own, because what it does is not safe between fork and exec of a threaded parent.
"""

import ctypes
import os
import pwd
import signal
import sys

CLONE_NEWUSER = 0x10000000
PR_SET_PDEATHSIG = 1


def main(parent: str, user: str, *command: str) -> None:
    libc = ctypes.CDLL(None, use_errno=True)
    if user == "mapped":
        # PostgreSQL refuses to run as root. In a user namespace, root passes for another user.
        uid, gid = os.geteuid(), os.getegid()
        if libc.unshare(CLONE_NEWUSER):
            sys.exit(f"No user namespace: {os.strerror(ctypes.get_errno())}")
        for name, text in (
            ("setgroups", "deny"),
            ("uid_map", f"65534 {uid} 1"),
            ("gid_map", f"65534 {gid} 1"),
        ):
            with open(f"/proc/self/{name}", "w") as file:
                file.write(text)
    elif user == "nobody":
        nobody = pwd.getpwnam("nobody")
        os.setgroups([])
        os.setgid(nobody.pw_gid)
        os.setuid(nobody.pw_uid)
    if sys.platform == "linux":  # Stop when the parent dies, even by kill -9.
        libc.prctl(PR_SET_PDEATHSIG, signal.SIGINT)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # A shell's background job starts with this signal ignored.
    if os.getppid() == int(parent):
        os.execv(command[0], command)


if __name__ == "__main__":
    main(*sys.argv[1:])
