from pytest import approx

import report_builder as rb


def final(task):
    return list(task["runs"][0]["final"].values())


def test_the_lab(bundled):
    lab = bundled("predator-prey-lab")
    tasks = lab.tasks
    assert (tasks["steps"]["runs"][0]["steps"], final(tasks["steps"])) == (
        10000,
        approx([6.110577, 23.939495], abs=1e-6),
    )
    assert tasks["rest"]["points"][1]["state"] == approx({"x": 300, "y": 80})
    assert [*final(tasks["adaptive"]), tasks["adaptive"]["runs"][0]["period"]] == approx(
        [428.9773, 0.00610339, 105.1115]
    )
    (spiral,) = (point for point in tasks["crowded_rest"]["points"] if point["type"] == "spiral")
    assert [*spiral["state"].values(), *spiral["eigenvalues"][0]] == approx([300, 56, -0.006, 0.091455], abs=1e-6)
    assert final(tasks["crowded_run"]) == approx([299.61977, 55.15975], abs=1e-5)
    assert all(words in lab.text() for words in ("(50.1875,4.875)", "spirals outward", "function u = simStep", "ε1"))


def test_the_lab_stops_blaming_euler_once_the_orbit_is_not_closed(edited):
    text = edited("predator-prey-lab", {"plain.s1": 0.0001}).text
    assert not any(words in text for words in ("spirals outward", "artefact", "is periodic", "true center"))


def test_the_lecture_notes(bundled):
    notes = bundled("rabbits-and-wolves")
    origin, center = notes.tasks["rest"]["points"]
    assert (origin["eigenvalues"], center["state"]) == ([[-0.05, 0], [0.02, 0]], approx({"x": 125, "y": 40}))
    assert notes.tasks["rabbit_rest"]["points"][1]["state"] == approx({"R": 1000, "W": 80})
    assert "dWdR=W(−0.02+0.00002R)R(0.08−0.001W)" in notes.text()
    assert [*final(notes.tasks["run"]), notes.tasks["run"]["runs"][0]["period"]] == approx(
        [267.78636, 277.99646, 25.2330], abs=1e-4
    )
    # One of the 42 counts differs from the copy behind the published fit.
    published = {"alpha": 0.481199, "delta": 0.024832, "beta": 0.926018, "gamma": 0.027533}
    assert notes.tasks["raw_fit"]["parameters"] == approx(published, rel=0.01)


def test_all_seven_numbers_of_the_simulation_can_be_set():
    changes = {f"simulation.{name}": 1 for name in ("alpha", "beta", "delta", "gamma")}
    changes |= {
        "tasks.run.starts.0.x": 1,
        "tasks.run.starts.0.y": 1,
        "tasks.run.span.1": 7,
        "tasks.raw_fit": None,
        "tasks.log_fit": None,
    }
    (run,) = rb.compute(rb.override(rb.load("rabbits-and-wolves"), changes))["tasks"]["run"]["runs"]
    assert (run["final"], run["end_time"]) == ({"x": 1, "y": 1}, 7)
