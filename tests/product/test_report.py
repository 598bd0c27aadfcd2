"""The HTML report and its plots."""

import re

import pytest
from matplotlib.figure import Figure
from published import thesis_pair

import gearcad as gc


def test_the_report_is_offline_and_starts_with_the_verdict(tmp_path):
    design = gc.Design(thesis_pair(horizontal_misalignment=1), "<script>歯車")
    page = gc.export(design, tmp_path / "report.html", cross_check=True).read_text(encoding="utf-8")
    assert "<script>歯車" not in page and "&lt;script&gt;歯車" in page
    assert "SPDX-License-Identifier: MIT" in page or "threejs.org/license" in page
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)', page))
    order = ["do not run properly", "The teeth jam", "<img", "The solids agree", "Pitch diameter"]
    assert sorted(order, key=page.index) == order


@pytest.mark.parametrize(
    "name", ["spur", "undercut-study", "rack-pinion", "coupling", "worm-crowned"]
)
def test_each_gear_has_its_plots(name):
    design = gc.load_design(name)
    figures = gc.plots(design)
    assert {f"{role}_sections" for role in design.gears} < set(figures)
    assert all(
        isinstance(figure, Figure) and figure.axes[0].has_data() for figure in figures.values()
    )
