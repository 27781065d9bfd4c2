"""The recorder: a method passes through it each quantity that a student would write down.

The method goes on with what the recorder returns. This one returns the computed value; a subclass can
return a student's, which replays the method on their work with no code in the method.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Key:
    """Where a quantity stands. Iteration 0 is the set-up; no iteration means the final result."""

    question: int | None = None
    phase: int | None = None
    iteration: int | None = None
    trial: int | None = None
    name: str = ""


@dataclass(frozen=True)
class Quantity:
    key: Key
    value: Any
    legal: tuple[Any, ...] = ()
    """For a choice, the legal values that can be listed."""
    accepts: Callable[[Any], bool] | None = None
    """For a choice, recognises the legal values that cannot be listed."""


class Recorder:
    def __init__(self) -> None:
        self.quantities: dict[Key, Quantity] = {}
        self._scope = Key()

    @contextmanager
    def scope(self, **levels: Any) -> Iterator[None]:
        """File what is recorded inside under `question=`, `phase=`, `iteration=` or `trial=`."""
        outer = self._scope
        self._scope = replace(outer, **levels)
        try:
            yield
        finally:
            self._scope = outer

    def value(self, name: str, computed: T) -> T:
        """A quantity that the earlier ones determine."""
        return self._record(Quantity(replace(self._scope, name=name), computed))

    def choice(self, name: str, default: T, legal: Sequence[T] = (), accepts: Callable[[T], bool] | None = None) -> T:
        """A quantity for which the method allows other values than `default`."""
        return self._record(Quantity(replace(self._scope, name=name), default, tuple(legal) or (default,), accepts))

    def _record(self, quantity: Quantity) -> Any:
        if quantity.key in self.quantities:
            raise ValueError(f"{quantity.key} is recorded twice")
        self.quantities[quantity.key] = quantity
        return quantity.value
