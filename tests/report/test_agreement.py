"""No verdict is kinder than the figures behind it, and a script is told what a reader is told."""

from dataclasses import replace

import pytest

import gearcad as gc
from gearcad.report.summary.headline import contact_headline, headline, rating_headline
from gearcad.report.tables import marked_up


def spur_pair(pinion=(), **keys):
    gears = [gc.SpurGear(module=3, teeth=z, face_width=30, backlash=0.15, **keys) for z in (30, 45)]
    return gc.Pair(replace(gears[0], **dict(pinion)), gears[1])


def messages(result):
    return {item.code: item.message for item in result.warnings}


def test_a_relief_does_not_hide_lost_contact_from_a_script():
    pair = spur_pair(addendum=0.54, tip_relief=0.045)
    checked, touched = gc.check(pair), gc.contact(pair)
    assert checked.pair.contact_ratio < 1 < touched.contact_ratio
    for code in ("contact_lost", "low_contact_ratio"):
        assert messages(touched)[code] == messages(checked)[code]


def test_a_load_that_is_not_rated_is_said_beside_the_verdict(tmp_path):
    pair = spur_pair(material={"youngs_modulus": 3000})
    design = gc.Design(pair, load=gc.Load(torque=30))
    leads = (
        headline(gc.check(design)),
        contact_headline(gc.contact(design)),
        rating_headline(gc.rate(design)),
    )
    assert all("lacks its limits" in lead.scope for lead in leads)
    page = gc.export(design, tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.index("lacks its limits") < page.index('<dl class="figures">')
    assert "lacks" not in headline(gc.check(pair)).scope


def test_a_reversing_load_finds_the_edge_of_the_coast_flanks():
    pair = spur_pair({"helix_slope": -0.0492}, tip_relief=0.015)
    pair = replace(pair, horizontal_misalignment=0.1)
    assert "edge_contact" not in messages(gc.contact(pair, load=gc.Load(torque=20)))
    coast = gc.contact(pair, load=gc.Load(torque=20), flank="coast")
    both = gc.contact(pair, load=gc.Load(torque=20, reversing=True))
    assert (
        messages(both)["edge_contact"] == f"on the coast flanks, {messages(coast)['edge_contact']}"
    )
    assert ("Edge contact", "yes") in contact_headline(both).figures


def test_a_root_that_breaks_is_named_beside_a_flank_that_pits():
    rating = gc.rate(gc.Design(spur_pair(material="POM"), load=gc.Load(torque=300)))
    assert max(rating.gears.pinion[place].safety for place in ("root", "flank")) < 1
    assert "pit" in messages(rating)["overloaded"] and "break" in messages(rating)["overloaded"]


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("face_load_factor = 1 <hides>", "face_load_factor = 1 &lt;hides&gt;"),
        ("pinion: ask `gearcad rate`.", "Pinion: ask <code>gearcad rate</code>."),
    ],
)
def test_a_message_as_html(message, expected):
    assert marked_up(message) == expected
