"""A simplex tableau in the course's layout: the cost row first, then one row per constraint."""

from collections.abc import Mapping

from derivations.model.values import ONE
from derivations.procedures.tableau_steps import PivotChoice, RowOperations, Stage
from derivations.rendering.layout.table import Cell, Table, cut, maths
from derivations.rendering.maths.latex import name_latex
from derivations.rendering.maths.printer import Printer

_PRINTER = Printer()


def tableau_tables(stage: Stage, choice: PivotChoice | None, words: Mapping[str, str]) -> list[Table]:
    """`words` holds the headings `basis`, `costs`, `value`, `operation`, `ratio` and `sequel`."""
    tableau = stage.tableau
    entering, leaving = (choice.entering, choice.leaving) if choice else (None, None)
    columns = (*tableau.columns, "")
    rows = [
        [Cell(), Cell(words["basis"]), *(maths(name_latex(name), tinted=name == entering) for name in columns[:-1])]
    ]
    rows[0].append(Cell(words["value"]))
    for i, (basic, entries) in enumerate(zip(("", *tableau.basis), (tableau.costs, *tableau.rows), strict=True)):
        label = maths(name_latex(basic), tinted=basic == leaving) if basic else Cell(words["costs"])
        cells = (
            maths(
                _PRINTER(entry), tinted=basic == leaving or name == entering, boxed=(basic, name) == (leaving, entering)
            )
            for name, entry in zip(columns, entries, strict=True)
        )
        rows.append([maths(name_latex(f"L{i + 1}")), label, *cells])
    notes = []
    if stage.operations:
        notes.append([Cell(words["operation"]), *(maths(operation(stage.operations, i)) for i in range(len(rows) - 1))])
    if choice and choice.ratios:
        notes.append([Cell(words["ratio"]), Cell(), *(_ratio(choice, basic) for basic in tableau.basis)])
    width = len(rows[0])
    table = Table(
        rows=tuple((*row, *(note[i] for note in notes)) for i, row in enumerate(rows)),
        aligns="c" * width + "l" * len(notes),
        rules_before=frozenset({2, width - 1, *range(width, width + len(notes))}),
        rules_above=frozenset({1, 2}),
    )
    return cut(table, kept_columns=2, kept_rows=2, sequel=words["sequel"])


def operation(operations: RowOperations, row: int) -> str:
    """What row `row` became, in terms of the rows of the previous tableau."""
    names = [f"L{row + 1}", f"L{operations.pivot_row + 1}"]
    return _PRINTER.linear(
        [operations.factors[row]] if row == operations.pivot_row else [ONE, operations.factors[row]], names
    )


def _ratio(choice: PivotChoice, basic: str) -> Cell:
    ratio = next((ratio for ratio in choice.ratios if ratio.basic == basic), None)
    if ratio is None:
        return Cell("--")
    text = _PRINTER.worked_division(ratio.right, ratio.entry, ratio.value)
    return maths(text + (r"\ \leftarrow" if basic == choice.leaving else ""))
