"""Completion and help."""

import pytest


@pytest.fixture(scope="module", autouse=True)
def _declared(kernel):
    kernel.run("""import "mincover/core"
        var result *core.Result
        type inner struct{ depth int }; type outer struct{ inner }
        func (*outer) describe(verbose bool) {}
        var nest outer""")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("x := core.So", ["Solve", "Sometimes"]),
        ("result.Ga", ["Gap"]),
        ("resu", ["result"]),
        ("nest.", ["depth", "describe", "inner"]),
        ("result.Trace[0].B", ["Best", "Bound"]),
        ("for _, point := range result.Trace {\n\tif point.El", ["Elapsed"]),
        ('import "strings"\nstrings.NewRep', ["NewReplacer"]),
        ("x := ) + core.So", ["Solve", "Sometimes"]),
        ("fallt", ["fallthrough"]),
        ("missing.", []),
        ('import "mincover/core/f', ["mincover/core/format"]),
        ('import "mincover/core/i', []),
    ],
)
def test_completion(kernel, typed, expected):
    assert kernel.ask("complete", typed)["matches"] == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("core.Solve(f(x), ", "Solve runs a method"),
        ("result.Bound", "Bound is proven"),
        ("result", "Result is a checked answer"),
        ("core.Options", "TimeLimit ends the run"),
        ("core", "Package core solves"),
        ('import "strings"; strings.Cut', "Cut slices s around"),
        ("nest.describe", "func (*outer).describe(verbose bool)"),
    ],
)
def test_help(kernel, typed, expected):
    assert expected in kernel.ask("inspect", typed)["data"]["text/plain"]
