"""The author's macros and siunitx's commands outside formulas, and dollars that set nothing."""

import pytest
from sketches import sketch


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        (
            r"\newcommand{\ivp}{initial value}An \ivp{}, the \ivp.",
            "An initial value, the initial value.¶",
        ),
        (r"\newcommand{\term}[2][a]{\textbf{#1 #2}}\term{b} \term[c]{$d$}", "Strong[a b] Strong[c d]¶"),
        (r"\def\v#1{\ensuremath{#1_0}\xspace}\def\twice#1{#1#1}\twice{ab}", "abab¶"),
        (r"\newcommand{\start}{\ensuremath{y=1}\xspace}\start holds", "y = 1 holds¶"),
        (r"\SI{200}{\liter} at \qty{3}{L/min}", "200 L at 3 L/min¶"),
        (r"It costs $5, or US$ 6; see $HOME_DIR.", "It costs $5, or US$ 6; see $HOME_DIR.¶"),
    ],
)
def test_commands_are_set(composed, prose, expected):
    document = composed(prose)
    assert (sketch(document.body), document.warnings) == (expected, [])


@pytest.mark.parametrize(
    ("prose", "cause"),
    [
        ("Let $x=1 and\nthen $y=2$ ok.", "no partner"),
        (r"Let $\alpha be small.", "no partner"),
        ("Let x=1$ hold.", "no partner"),
        (r"\SI{2}{\kilo\furlong}", "Unknown unit"),
        ('---\ntitle: "On $e^{At}$"\n---\nText', "report.md:2: The title is plain text"),
    ],
)
def test_source_that_is_printed_is_warned_of(composed, prose, cause):
    assert any(cause in warning for warning in composed(prose).warnings)


def test_a_macro_that_uses_itself_is_warned_of(composed):
    (warning,) = composed(r"\newcommand{\again}{\again\again}\again").warnings
    assert "uses itself" in warning
