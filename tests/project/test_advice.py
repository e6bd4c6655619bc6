import pytest
from support import yaml_for

from report_builder import InputError
from report_builder.kinds.registry import KINDS
from report_builder.project.loader import load_project


def remedy(folder, equations, kind, kinds=KINDS):
    with pytest.raises(InputError) as caught:
        load_project(folder(yaml_for(equations, kind)), kinds)
    return caught.value.remedy


@pytest.mark.parametrize(
    ("equations", "kind", "advice"),
    [
        ("x: t", "equilibria", "simulate or direction_field to follow its solutions in time"),
        ("x: t; y: x", "nullclines", "simulate to follow its solutions in time"),
        ("x: x", "orbits", "direction_field, or equilibria for the phase line"),
        ("x: y; y: x", "direction_field, span: [0, 1]", "phase_portrait"),
        ("x: y; y: z; z: x", "phase_portrait", "simulate"),
    ],
)
def test_a_task_that_does_not_fit_its_model_is_told_which_would(folder, equations, kind, advice):
    assert remedy(folder, equations, kind) == f"Use kind: {advice}."


def test_only_the_kinds_that_the_loader_was_handed_are_suggested(folder):
    kinds = {"orbits": KINDS["orbits"]}
    assert remedy(folder, "x: x", "orbits", kinds) == "Use another kind."
    assert remedy(folder, "x: x", "orbits", kinds | {"run": KINDS["simulate"]}) == "Use kind: run."
