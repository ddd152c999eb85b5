import shutil
import subprocess

import pytest

from plots.latex import escaped
from plots.report import make_report
from plots.tests.synthetic import TESTS, claim, row, store

AWKWARD = r"50% of a_b & {c} #1 $2 ~ x^y \input <|> [é] 2⁻¹⁰ log₂ ω ≤ 中"


def has_latex():
    return shutil.which("pdflatex") and all(subprocess.run(["kpsewhich", name], capture_output=True).stdout
                                            for name in ("pgfplots.sty", "booktabs.sty"))


def test_text_is_escaped():
    assert escaped(AWKWARD) == (
        r"50\% of a\_b \& \{c\} \#1 \$2 \textasciitilde{} x\textasciicircum{}y \textbackslash{}input $<$$|$$>$ "
        r"{[}\'{e}{]} 2$^{-10}$ log$_{2}$ $\omega$ $\le$ {[}U+4E2D{]}")


@pytest.mark.skipif(not has_latex(), reason="pdflatex, pgfplots or booktabs is not installed")
def test_every_table_and_each_kind_of_panel_compiles_and_fits_the_page(tmp_path):
    stored = make_report(TESTS / "release-1").texts()
    sources = [text for name, text in stored.items() if name.endswith(".tex") and "/" not in name]
    sources += [stored[f"panels/{name}.tex"] for name in ("peers", "map", "exponents-measured")]

    name, ring = "[my_loop], 100%", "Z/" + "1234567890" * 30
    rows = [row(d, d * (1 + seed), algorithm=algorithm, library=library, seed=seed, ring=ring)
            for d in (4, 8, 16) for seed in (0, 1) for algorithm, library in (("horner", "mpeval"), (name, "outside"))]
    toml = claim("whole_grid^0.5", "seconds", algorithm=name) + f"[[figure]]\ncaveat = '{AWKWARD}'"
    awkward = make_report(store(tmp_path, rows, toml)).texts()
    assert rb"50\% of" in awkward["panels/mine-seconds.tex"]
    sources += [text for name, text in awkward.items() if name.endswith(".tex")]

    (tmp_path / "all.tex").write_bytes(rb"\documentclass{article}\usepackage{booktabs,pgfplots}\begin{document}"
                                       + b"\n\n".join(sources) + rb"\end{document}")
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"],
                         cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0 and "Overfull" not in run.stdout, run.stdout[-3000:]
