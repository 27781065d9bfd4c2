"""Running tasks on several processes while taking their results in order."""

import gc
import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from multiprocessing.pool import AsyncResult
from time import monotonic
from typing import Any, TypeVar

T = TypeVar("T")
_task: Callable[[Any], Any]


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _install(task: Callable[[Any], Any]) -> None:
    global _task
    _task = task
    gc.freeze()  # what the parent imported holds no garbage
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle


def _run(argument: Any) -> Any:
    return _task(argument)


def in_order(
    task: Callable[[Any], T], arguments: Iterable[Any], jobs: int, deadline: float | None = None
) -> Generator[T, None, None]:
    """`task` on each of possibly endless `arguments`, until `deadline` on the monotonic clock. Close it when done."""
    remaining = iter(arguments)
    if jobs <= 1:
        for argument in remaining:
            if deadline and monotonic() > deadline:
                return
            yield task(argument)
        return
    # Typst runs threads, which a forked process would inherit dead.
    context = multiprocessing.get_context("spawn" if "typst" in sys.modules else None)
    with context.Pool(jobs, _install, (task,)) as pool:
        running: deque[AsyncResult[T]] = deque(pool.apply_async(_run, (a,)) for a in islice(remaining, jobs + 1))
        while running:
            try:
                if deadline and monotonic() > deadline:
                    return
                result = running.popleft().get(deadline and max(0.0, deadline - monotonic()))
            except multiprocessing.TimeoutError:
                return
            running.extend(pool.apply_async(_run, (a,)) for a in islice(remaining, 1))
            yield result
