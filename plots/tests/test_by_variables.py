"""The figure of exponents against the number of variables."""
import pytest

from plots.report import make_report
from plots.tests.synthetic import claim, row, write_table

FIGURE = '[[figure]]\nname = "shared"\nkind = "exponents"\npanels = ["operations"]\n'


def test_sweeps_share_a_figure_of_their_claims_exponents(tmp_path):
    for name, extra in (("horner", 1), ("direct", 2)):
        write_table(tmp_path / f"{name}.csv", [
            row(d, 1, d**(n + extra), algorithm=name, sweep=name, variables=n, terms=d**n,
                swept=f"variables={n}; degree={d - 1}") for n in (4, 2) for d in (2, 4, 8)])
        (tmp_path / f"{name}.toml").write_text('against = "terms"\n' + FIGURE + claim("1", "seconds", algorithm=name)
                                               + claim("terms^(1 + 3 / n)", algorithm=name))
    shared = next(picture for picture in make_report(tmp_path).pictures if picture.name == "shared")
    assert set(shared.sweeps) == {"horner", "direct"}
    (panel,) = shared.panels
    drawn = {curve.label: [value for point in curve.points for value in point] for curve in panel.curves}
    assert drawn["horner"] == pytest.approx([2, 1.5, 4, 1.25])
    assert drawn["direct"] == pytest.approx([2, 2, 4, 1.5])
    assert drawn["model"] == pytest.approx([2, 2.5, 4, 1.75])
