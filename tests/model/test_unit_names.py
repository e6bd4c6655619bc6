"""Singulars, and the sizes of counted groups."""

import pytest

import report_builder as rb
from report_builder.document.templating.unit_words import singular
from report_builder.project.models import group_size

SINGULARS = (
    "zombies: zombie; calories: calorie; flies: fly; colonies: colony; pies: pie; species: species; wolves: wolf; "
    "doves: dove; foxes: fox; inches: inch; viruses: virus; horses: horse; mosquitoes: mosquito; people: person; "
    "feet: foot; fish: fish; mass: mass; ms: ms; days: day; degrees Celsius: degree Celsius; metric tons: metric ton; "
    "grams per liter: gram per liter; pounds of salt: pound of salt; dozens of hares: dozen hares; "
    "hundreds of thousands: hundred thousand; tens of thousands of cells: ten thousand cells"
)


@pytest.mark.parametrize(("several", "one"), [pair.split(": ") for pair in SINGULARS.split("; ")])
def test_singulars(several, one):
    assert singular(several) == one


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        ("hundreds of thousands", 1e5),
        ("tens of millions of people", 1e7),
        ("100 thousand", 1e5),
        ("1000s of fish", 1e3),
        ("dozens", 12),
        ("parts per million", None),
        ("1/s", None),
        ("kg", None),
    ],
)
def test_the_size_of_a_group(unit, size):
    assert group_size(unit) == size


@pytest.mark.parametrize(
    ("unit", "typed", "value"),
    [
        ("hundreds of thousands", "200000 people", 2),
        ("hundreds of thousands", "1.5 million people", 15),
        ("millions", "3 hundred thousand", 0.3),
        ("people", "2 million people", 2e6),
        ("dozens", "1 person", 1 / 12),
    ],
)
def test_a_count_is_converted_to_the_unit(folder, unit, typed, value):
    model = f"{{equations: {{x: x}}, variables: {{x: {{label: people, unit: {unit}}}}}}}"
    text = f"models: {{m: {model}}}\ntasks: {{a: {{kind: simulate, starts: [{{x: {typed}}}], span: [0, 1]}}}}"
    assert rb.load(folder(text)).tasks["a"].settings.starts == [{"x": pytest.approx(value)}]
