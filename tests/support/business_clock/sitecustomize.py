"""On a process's PYTHONPATH, it moves the business clock by `TEST_CLOCK_SHIFT` seconds, and no other clock.

Production cannot move that clock and no market opens at a weekend, but its test must run on any day.
"""

import os
import sys
from datetime import timedelta

from django.utils import timezone

SHIFT, wall_clock = timedelta(seconds=int(os.environ["TEST_CLOCK_SHIFT"])), timezone.now


def now():
    caller = sys._getframe(1).f_globals["__name__"]
    return wall_clock() + (SHIFT if caller == "accounts.core.clock" else timedelta())


timezone.now = now
