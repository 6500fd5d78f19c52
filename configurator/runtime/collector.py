"""When Python looks for cyclic garbage. By default it does so after every 700 new objects, and fully after 70,000."""

import gc


def collect_seldom() -> None:
    """For jobs and commands, which make millions of objects that are no garbage. A full pass over them takes a second,
    so it mostly waits for the end of the job."""
    gc.set_threshold(50_000, 10, 100)


def collect_briefly() -> None:
    """For serving. A full pass stalls every click for a tenth of a second, so it is rare, and it leaves out all that
    is loaded by now. The caches hold no cycles, so what they drop does not wait for one."""
    gc.freeze()
    gc.set_threshold(700, 10, 100)
