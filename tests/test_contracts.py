"""What every registered method must do, tried on its example."""

import json

import pytest
from helpers import recorded

from derivations import render, solve
from derivations.model.derivation import Step
from derivations.model.registry import all_methods

pytestmark = pytest.mark.parametrize("method", all_methods(), ids=lambda method: method.name)


@pytest.mark.parametrize("detail", ["brief", "normal", "full"])
def test_renders_in_every_format(method, detail):
    solution = solve(method.example)
    assert solution.derivations[0].method == method.name
    for format in ("text", "tex", "html"):
        assert "Conclusion" in render(solution, format, detail=detail)
    assert render(solution, "pdf", detail=detail).startswith(b"%PDF")


def test_steps_are_frozen_and_hold_no_prose(method):
    solution = solve(method.example)
    assert all(isinstance(step, Step) and hash(step) is not None for step in solution.derivations[0].steps)
    steps = json.dumps(json.loads(render(solution, "json"))["derivations"][0]["steps"], ensure_ascii=False)
    assert steps.isascii()
    assert "\\" not in steps


def test_records_its_working_and_its_result(method):
    keys = recorded(method.example)
    assert {key.name for key in keys if key.iteration is None} == {"point", "value"}
    assert any(key.iteration == 1 for key in keys)
