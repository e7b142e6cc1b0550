"""Running a study on Dask distributed. Workers need binpack installed, but no shared folder."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from binpack.errors import InputError, shown
from binpack.study.design import Case
from binpack.study.runner import Runner
from binpack.study.trial import Finished, run_trial

CONNECT_SECONDS = 3
QUEUED_PER_THREAD = 2  # keeps each worker busy, and leaves little to do again if the study is killed


@contextmanager
def on_cluster(address: str, say: Callable[[str], None]) -> Iterator[Runner]:
    """Connect first, so that a wrong address is refused before a folder is made."""
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask. In binpack\'s folder, run: pip install ".[cluster]"') from None
    # Dask logs a traceback for a lost connection, which is told in one line below.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        distributed.comm.get_address_host_port(address)  # A Client that fails on this lingers for seconds.
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError, AssertionError) as error:
        raise InputError(
            f"No Dask scheduler answers at {shown(address)} ({shown(error)}). Start one with `dask scheduler`."
        ) from None

    def run(searches: list[tuple[Case, ...]], keep: Callable[[Finished], None]) -> None:
        try:
            _run(client, searches, keep, say)
        except (OSError, CancelledError, distributed.KilledWorker, ImportError) as error:
            raise InputError(
                f"The cluster at {shown(address)} failed: {shown(error)}. Check that the scheduler is up and each "
                "worker has binpack installed. The finished runs are kept; repeat the command to resume."
            ) from None

    with client:
        yield run


def _run(
    client: Any,
    searches: list[tuple[Case, ...]],
    keep: Callable[[Finished], None],
    say: Callable[[str], None],
) -> None:
    waiting, had_workers = searches[::-1], True
    running: list[Any] = []
    while waiting or running:
        if client.status != "running":
            raise ConnectionError("the connection was lost")
        threads = sum(client.nthreads().values())
        if had_workers and not threads:
            say("The scheduler has no workers. Waiting for one: start it with `dask worker ADDRESS`.")
        had_workers = threads > 0
        while waiting and len(running) < QUEUED_PER_THREAD * threads:
            running.append(client.submit(_work, waiting.pop(), pure=False))
        done = [future for future in running if future.done()]
        for future in done:
            running.remove(future)
            for finished in future.result():
                keep(finished)
        if not done:
            time.sleep(0.05)


def _work(cases: tuple[Case, ...]) -> list[Finished]:
    return list(run_trial(cases))
