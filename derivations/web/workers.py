"""Processes that compute for the server, and are killed when they overrun."""

import gc
import multiprocessing
import os
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from pebble import ProcessExpired, ProcessPool

from derivations.model.errors import PasapasError

T = TypeVar("T")
_POLL = 0.25
_PATIENCE = 3
"""Seconds. A shorter task is left to end, since a new worker takes as long to warm up."""


def _warm_up() -> None:
    """So that the first request does not pay for imports and templates."""
    from derivations.web import practice, solving

    gc.set_threshold(50_000)
    solving.understand({"id": "IV-2"})
    solving.solve({"id": "IV-2"})
    practice.form({"id": "IV-2"})
    gc.freeze()


class Workers:
    """The processes start with the first task."""

    def __init__(self, count: int) -> None:
        # Spawned, since a fork would copy the server's threads and sockets.
        self._pool = ProcessPool(count, initializer=_warm_up, context=multiprocessing.get_context("spawn"))
        self.are_stopping = False

    def start(self, seconds: float, task: Callable[..., T], *arguments: Any) -> "Future[T]":
        return self._pool.schedule(task, list(arguments), timeout=seconds)

    def run(self, seconds: float, task: Callable[[Any], T], order: Any, is_abandoned: Callable[[], bool]) -> T:
        """A long task that nobody waits for any more gives its worker back."""
        future, deadline = self.start(seconds, task, order), time.monotonic() + _PATIENCE
        while wait([future], _POLL).not_done:
            if self.are_stopping or (time.monotonic() > deadline and is_abandoned() and future.cancel()):
                raise PasapasError("web.abandoned")
        return outcome(future, seconds)

    def wake(self) -> "Future[int]":
        return self.start(60, os.getpid)

    def close(self) -> None:
        self._pool.stop()  # type: ignore[no-untyped-call]
        self._pool.join()


def outcome(future: "Future[T]", seconds: float) -> T:
    try:
        return future.result()
    except TimeoutError as error:
        raise PasapasError("web.too_long", seconds=f"{seconds:g}") from error
    except ProcessExpired as error:
        raise PasapasError("web.worker_died") from error
