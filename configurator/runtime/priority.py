"""On a shared machine, customers come before jobs."""

import os
from contextlib import suppress
from pathlib import Path

# About a tenth of a busy processor. With less, a job that holds SQLite's write lock would keep quotes waiting.
NICENESS = 10


def yield_to_customers() -> None:
    """For this thread, and for the threads and processes that it starts from now on.

    Linux shares the processors between sessions before it looks at a process's niceness. So a session that this
    process leads, as under a service manager, yields too. Any other is not ours to change.
    """
    os.setpriority(os.PRIO_PROCESS, 0, max(NICENESS, os.getpriority(os.PRIO_PROCESS, 0)))
    if os.getsid(0) == os.getpid():
        with suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(os.getpriority(os.PRIO_PROCESS, 0)))
