"""Series that share a figure's panels, and the panel of one phase."""
import pytest

from plots.report import make_report
from plots.tests.synthetic import row, store


def test_series_share_the_panel_of_a_phase(tmp_path):
    rows = [row(d, 1, d**depth + 5, depth=depth, swept=f"degree={d - 1}; depth={depth}",
                phase_operations=f"steps={d**depth}; other=5") for depth in (2, 3) for d in (2, 4, 8)]
    store(tmp_path, rows, '[[figure]]\npanels = ["operations"]\nphase = "steps"\nseries = "together"')
    of_phase, total = next(picture for picture in make_report(tmp_path).pictures if picture.name == "mine").panels
    assert [curve.label for curve in of_phase.curves] == ["horner, depth=2", "horner, depth=3"]
    assert [curve.points[-1][1] for curve in of_phase.curves] == pytest.approx([64, 512])
    assert [curve.points[-1][1] for curve in total.curves] == pytest.approx([69, 517])
    assert total.curves[0].pen != total.curves[1].pen
