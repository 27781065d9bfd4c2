"""Ranking the valid variants, and deciding how long to wait for a better one. Waits are counted in candidates, not in
seconds, so that the choice depends on the seed alone."""

from collections import Counter, deque

from derivations.varying.search import Variant

_PATIENCE = 4
"""After this many valid candidates in a row that are not first choice, the best of those set aside is taken."""
_LONG_PATIENCE, _FEW = 30, 3
"""The wait is longer before a repeated answer or a misshapen variant, until a few show that there are no others."""
_CREDIT = 100
"""The further wait, in all, for new points and regions. It is bounded because a large class must repeat points."""


class Pool:
    """Data never repeat. An answer, a point or a region does only when new ones are not to be had."""

    def __init__(self, model: Variant) -> None:
        self.aside: deque[Variant] = deque(maxlen=500)
        self.data = {model.data}
        self.answers, self.points, self.regions = (Counter([key]) for key in (model.answer, model.point, model.region))
        self.repeated_answers = self.misshapen = self.waited = 0
        self.credit, self.is_due = _CREDIT, False

    def add(self, variant: Variant) -> bool:
        """False if its data were seen before."""
        self.waited += 1
        if variant.data in self.data:
            return False
        self.data.add(variant.data)
        self.aside.append(variant)
        self.is_due |= self._will_do(variant)
        return True

    def take(self) -> Variant | None:
        """The best so far, unless a better one is worth waiting for."""
        best = min(reversed(self.aside), key=self._rank, default=None)
        if best is None or self._waits_past(best):
            return None
        self.aside.remove(best)
        self.misshapen += best.is_misshapen
        self.repeated_answers += best.answer in self.answers
        self.answers[best.answer] += 1
        self.points[best.point] += 1
        self.regions[best.region] += 1
        self.waited, self.is_due = 0, False
        return best

    def _will_do(self, variant: Variant) -> bool:
        return variant.is_choice and variant.answer not in self.answers

    def _rank(self, variant: Variant) -> tuple[int, ...]:
        """The lowest is the best; all zeros is flawless."""
        repeats = self.points.get(variant.point, 0) + self.regions.get(variant.region, 0)
        return (
            variant.is_misshapen,
            self.answers.get(variant.answer, 0),
            variant.roughness > 1,
            repeats > 0,
            variant.roughness + (not variant.is_choice),
            repeats,
        )

    def _waits_past(self, best: Variant) -> bool:
        if not any(self._rank(best)):
            return False
        answers_left = self.repeated_answers < _FEW
        if not (self.is_due or self._will_do(best)) and self.waited < (_PATIENCE if answers_left else 2):
            return True
        if self.waited >= _LONG_PATIENCE:
            return False
        if (best.is_misshapen and self.misshapen < _FEW) or (best.answer in self.answers and answers_left):
            return True
        self.credit -= 1
        return self.credit >= 0
