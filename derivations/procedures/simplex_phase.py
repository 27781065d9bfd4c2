"""One phase of the simplex method: pivot until the costs are non-negative."""

from dataclasses import replace
from functools import partial
from typing import Literal

from derivations.algebra import pivoting
from derivations.algebra.standard_form import StandardForm
from derivations.model.recorder import DeadEndError, Recorder
from derivations.model.values import Tableau, Vector
from derivations.procedures.pivot_findings import NO_VARIABLE, judge_entering, judge_leaving, tableau_slips
from derivations.procedures.tableau_steps import Phase, PivotChoice, Stage, row_operations, row_ratios

Rule = Literal["dantzig", "bland"]


class PhaseRun:
    def __init__(self, form: StandardForm, start: Tableau, costs: Vector, work: Recorder, pivots_left: int) -> None:
        self.form = form
        self.costs = costs
        self.work = work
        self.pivots_left = pivots_left
        self.ending: Literal["optimal", "unbounded", "stopped"] = "optimal"
        with work.scope(iteration=0):
            first = work.value("tableau", pivoting.priced(start, costs), optional=True)
        self.stages = [Stage(first, form.point(first.solution))]

    @property
    def tableau(self) -> Tableau:
        return self.stages[-1].tableau

    def optimise(self, rule: Rule) -> None:
        """Follow `rule`, and Bland's from the moment a basis recurs."""
        seen = {frozenset(self.tableau.basis): 0}
        while pivoting.improving_columns(self.tableau) and self._may_pivot():
            with self.work.scope(iteration=len(self.stages)):
                self._apply(self._choose(rule))
            if self.ending == "unbounded":
                return
            number = len(self.stages) - 1
            earlier = seen.setdefault(frozenset(self.tableau.basis), number)
            if earlier != number and rule != "bland":
                self.stages[-1] = replace(self.stages[-1], repeats=earlier)
                rule = "bland"

    def expel_artificials(self) -> None:
        """Pivot out the artificial variables that stayed basic at 0; those that remain mark redundant rows."""
        for artificial in self.form.artificials:
            if artificial not in self.tableau.basis:
                continue
            others = pivoting.replacements(self.tableau, artificial, barred=self.form.artificials)
            if others and self._may_pivot():
                with self.work.scope(iteration=len(self.stages)):
                    entering = self.work.choice("entering", others[0], others)
                    leaving = self.work.choice("leaving", artificial, [artificial])
                    self._apply(PivotChoice("expulsion", entering, leaving))

    def summary(self, number: int | None) -> Phase:
        left = tuple(name for name in self.tableau.basis if name in self.form.artificials)
        feasible = self.ending == "optimal" and self.tableau.value == 0
        return Phase(number, self.costs, tuple(self.stages), self.ending, left if feasible else ())

    def _may_pivot(self) -> bool:
        if self.pivots_left <= 0:
            self.ending = "stopped"
        return self.pivots_left > 0

    def _choose(self, rule: Rule) -> PivotChoice:
        tableau = self.tableau
        improving = pivoting.improving_columns(tableau)
        columns = pivoting.steepest_columns(tableau) if rule == "dantzig" else improving[:1]
        judge = partial(judge_entering, tableau, columns)
        entering = self.work.choice("entering", columns[0], tableau.non_basic, judge=judge)
        rows = pivoting.blocking_rows(tableau, entering)
        if rule == "dantzig":
            rows.sort(key=lambda name: name not in self.form.artificials)
        judge = partial(judge_leaving, tableau, entering)
        default = rows[0] if rows else NO_VARIABLE
        leaving = self.work.choice("leaving", default, tableau.basis, judge=judge, optional=not rows) or None
        ratios = row_ratios(tableau, entering)
        return PivotChoice(rule, entering, leaving, tuple(improving), tuple(columns), ratios, tuple(rows))

    def _apply(self, choice: PivotChoice) -> None:
        before = self.tableau
        self.stages[-1] = replace(self.stages[-1], choice=choice)
        if choice.leaving is None:
            self.ending = "unbounded"
            return
        pivot = before, choice.entering, choice.leaving
        if before.entry(choice.leaving, choice.entering) == 0:
            raise DeadEndError("zero_pivot")
        after = self.work.value("tableau", pivoting.pivot(*pivot), slips=partial(tableau_slips, *pivot))
        operations = row_operations(*pivot)
        self.stages.append(Stage(after, self.form.point(after.solution), operations))
        self.pivots_left -= 1
