"""A load spectrum by Miner's rule, and a peak torque against the static strength."""

import math

import pytest
from running_pairs import checked, codes, pom_pair, rated, spurs, worm_pair

import gearcad as gc
from gearcad.model.tables import changed_design
from gearcad.report.strength_tables import load_rows

# With these factors given, the root's stress goes as the torque.
FIXED = {"dynamic_factor": 1, "transverse_load_factor": 1, "root_transverse_load_factor": 1}
STEPS = [
    {"torque": 900, "share": 0.001},
    {"torque": 600, "share": 0.099},
    {"torque": 300, "share": 0.9},
]


@pytest.mark.parametrize(("pair", "torque"), [(spurs, 200), (pom_pair, 0.5), (worm_pair, 20)])
def test_equal_steps_are_a_steady_load(pair, torque):
    steady = checked(pair(), torque=torque, speed=1000, life=500).pair
    steps = [{"torque": torque, "share": share} for share in (25, 75)]
    stepped = checked(pair(), spectrum=steps, speed=1000, life=500).pair
    keys = [key for key in steady if key.endswith("_safety")]
    assert len(keys) > 2
    assert [stepped[key] for key in keys] == pytest.approx([steady[key] for key in keys], rel=1e-6)


def test_the_damage_is_miners_sum_on_the_standards_curve():
    """With its other factors given as 1, the limit of a case-hardened root is 850 MPa times Y_NT."""

    def cycles_to_failure(stress):
        life_factor = stress / 850
        if life_factor >= 1:
            return 3e6 * life_factor ** (math.log(1e3 / 3e6) / math.log(2.5))
        exponent = math.log(1e10 / 3e6) / math.log(0.85)
        return 3e6 * life_factor**exponent if life_factor >= 0.85 else math.inf

    pair = spurs(factors={"notch": 1, "root_roughness": 1})
    root = rated(pair, spectrum=STEPS, speed=1000, life=2000, **FIXED).gears.pinion.root
    per_torque = rated(pair, torque=900, speed=1000, **FIXED).gears.pinion.root.stress / 900

    def damage(safety):
        return sum(
            step["share"] * 1.2e8 / cycles_to_failure(safety * per_torque * step["torque"])
            for step in STEPS
        )

    assert damage(root.safety) == pytest.approx(1, rel=0.01)
    assert root.damage == pytest.approx(damage(1), abs=1e-9)


def test_a_worm_wheels_pitting_has_the_closed_form_of_its_sixth_power():
    steps = [{"torque": 40, "share": 0.3}, {"torque": 25, "speed": 700, "share": 0.7}]
    found = rated(worm_pair(), spectrum=steps, speed=1500, life=50_000).gears.wheel.flank
    damage = 0
    for step in steps:
        alone = rated(
            worm_pair(), torque=step["torque"], speed=step.get("speed", 1500), life=50_000
        )
        damage += step["share"] / alone.gears.wheel.flank.safety**6
    assert found.safety == pytest.approx(damage ** (-1 / 6), rel=1e-4)
    assert found.damage == pytest.approx(damage, rel=1e-3)


def test_wear_adds_up_and_the_worst_step_sets_the_heat():
    steps = [{"torque": 1.5, "share": 0.2}, {"power": 0.05, "speed": 500, "share": 0.8}]
    gear = rated(pom_pair(), spectrum=steps, speed=2000, life=1000).gears.pinion
    first = rated(pom_pair(), torque=1.5, speed=2000, life=200).gears.pinion
    second = rated(pom_pair(), power=0.05, speed=500, life=800).gears.pinion
    assert gear.wear.depth == pytest.approx(first.wear.depth + second.wear.depth, rel=1e-6)
    assert gear.temperature == first.temperature | {"step": 1}
    assert gear.cycles == pytest.approx(first.cycles + second.cycles)


def test_the_allowable_torque_and_the_cure_scale_the_whole_spectrum():
    design = gc.Design(spurs(), load=gc.Load(spectrum=STEPS, speed=1000, life=20_000))
    rating = gc.rate(design)
    assert rating.torque == 900 and rating.verdict.cause == "overloaded"
    assert gc.check(changed_design(design, rating.verdict.cure, "cured")).verdict.runs
    scaled = [step | {"torque": step["torque"] * rating.allowable_torque / 900} for step in STEPS]
    at_limit = gc.check(changed_design(design, {"load.spectrum": scaled}, "at limit")).pair
    assert 1 <= at_limit.flank_safety < 1.003


def test_a_planetary_set_passes_its_spectrum_and_its_peak_to_each_mesh():
    keys = {"load.speed": 1000, "load.life": 100, "load.peak_torque": 30}
    steady = gc.rate(gc.load_design("planetary", keys | {"load.torque": 10}))
    steps = [{"torque": 10, "speed": 1000, "share": 1}]
    stepped = gc.rate(gc.load_design("planetary", keys | {"load.spectrum": steps}))
    for role, gear in steady.ring_mesh.gears.items():
        assert stepped.ring_mesh.gears[role].flank.safety == pytest.approx(
            gear.flank.safety, rel=1e-6
        )
        assert gear.peak_root.nominal_stress == pytest.approx(
            3 * gear.root.nominal_stress, rel=1e-6
        )


def test_a_peak_meets_the_static_limits():
    rating = rated(
        spurs(), torque=200, speed=1000, peak_torque=800, application_factor=1.5, reversing=True
    )
    as_load = rated(spurs(), torque=800, speed=1000).gears.pinion
    gear = rating.gears.pinion
    assert (gear.peak_root.limit, gear.peak_flank.limit) == pytest.approx((2.5 * 850, 1.6 * 1500))
    assert gear.peak_root.stress == pytest.approx(as_load.root.stress) and rating.verdict.runs
    without = rated(spurs(), torque=200, speed=1000, application_factor=1.5, reversing=True)
    assert (
        rating.allowable_torque == without.allowable_torque
        and without.gears.pinion.peak_root is None
    )


def test_a_peak_that_breaks_a_tooth_fails_the_verdict_and_has_a_cure():
    design = gc.Design(spurs(), load=gc.Load(torque=200, peak_torque=4000))
    verdict = gc.check(design).verdict
    assert verdict.cause == "peak_overload" and list(verdict.cure) == ["load.peak_torque"]
    assert gc.check(changed_design(design, verdict.cure, "cured")).verdict.runs


def test_a_peak_does_not_heat_a_plastic():
    gear = rated(pom_pair(), torque=1, speed=1000, peak_torque=5).gears.pinion
    celsius = gear.temperature.root
    assert gear.peak_root.limit == pytest.approx(26 - 0.0025 * celsius**2 + 400 * 1e5**-0.2)


@pytest.mark.parametrize("suffix", ["toml", "json"])
def test_a_spectrum_is_saved_and_read_back(tmp_path, suffix):
    design = gc.Design(
        spurs(), "a", gc.Load(spectrum=STEPS, speed=1000, life=10, lubricant="PAO 320")
    )
    assert gc.load_design(gc.save_design(design, tmp_path / f"a.{suffix}")) == design


def test_a_file_may_give_the_steps_as_tables_with_units(tmp_path):
    path = gc.save_design(
        gc.Design(spurs(), load=gc.Load(torque=1, speed=1000, life=10)), tmp_path / "a.toml"
    )
    step = '\n[[load.spectrum]]\nPower = "{} hp"\nshare = 50\n'
    path.write_text(path.read_text().replace("torque = 1\n", "") + step.format(2) + step.format(4))
    assert [step.power for step in gc.load_design(path).load.spectrum] == pytest.approx(
        [1.4914, 2.9828], rel=1e-4
    )


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"spectrum": [{"torque": 1, "share": 0.5}]}, "spectrum"),
        ({"spectrum": [{"share": 1}]}, "spectrum"),
        ({"spectrum": [{"torque": 1, "share": 1, "time": 2}]}, "spectrum"),
        ({"spectrum": [[1, 1]]}, "spectrum"),
        ({"spectrum": "[{torque = 1"}, "spectrum"),
        ({"spectrum": []}, "spectrum"),
        ({"spectrum": [{"torque": 0, "share": 1}]}, "spectrum"),
        ({"spectrum": [{"torque": 1, "share": 1}] * 100}, "spectrum"),
        ({"spectrum": STEPS, "life": None}, "life"),
        ({"spectrum": STEPS, "speed": None}, "speed"),
        ({"spectrum": STEPS, "torque": 2000}, "spectrum"),
        ({"spectrum": STEPS, "peak_torque": 800}, "peak_torque"),
    ],
)
def test_a_bad_spectrum_is_refused(keys, key):
    with pytest.raises(gc.DesignError) as raised:
        gc.Load(**{"speed": 1000, "life": 10} | keys)
    assert raised.value.key == key


@pytest.mark.parametrize(
    ("pair", "torque", "speed", "code"),
    [(spurs, 200, 14_000, "high_speed"), (worm_pair, 42, 1500, "needs_fan")],
)
def test_a_step_counts_at_its_own_speed(pair, torque, speed, code):
    steady = rated(pair(), torque=torque, speed=speed, life=100)
    steps = [{"torque": torque, "speed": speed, "share": 0.5}, {"torque": 0, "share": 0.5}]
    stepped = rated(pair(), spectrum=steps, speed=10, life=100)
    for key in ("speed", "power", "losses", "output_torque", "forces"):
        assert stepped[key] == steady[key]
    assert code in codes(stepped)
    # A heavier step at a creep does not hide that caution.
    steps[1]["torque"] = 1.1 * torque
    assert code in codes(checked(pair(), spectrum=steps, speed=10, life=100))


@pytest.mark.parametrize("creeping_torque", [199, 201])
def test_a_peak_may_come_in_any_step(creeping_torque):
    fast = {"torque": 200, "speed": 9000}
    steps = [{"torque": creeping_torque, "speed": 10, "share": 1}, fast | {"share": 99}]
    stepped = rated(spurs(), spectrum=steps, life=300, peak_torque=1650).gears.pinion
    steady = rated(spurs(), **fast, life=300, peak_torque=1650).gears.pinion
    for key in ("peak_root", "peak_flank"):
        assert stepped[key] == steady[key] | {"step": 2}


def test_the_figures_are_those_of_the_step_that_does_the_damage():
    pair = spurs(materials=("case_hardened", "case_hardened"))
    rare, usual = {"torque": 600, "speed": 30}, {"torque": 400, "speed": 2500}
    stepped = rated(pair, spectrum=[rare | {"share": 0.1}, usual | {"share": 99.9}], life=5000)
    steady = rated(pair, **usual, life=5000)
    flank = stepped.gears.pinion.flank
    assert flank.step == 2 and flank.stress == pytest.approx(steady.gears.pinion.flank.stress)
    of_limit = [
        flank.factors[symbol].value for symbol in ("Z_NT", "Z_L", "Z_v", "Z_R", "Z_W", "Z_X")
    ]
    assert flank.limit == pytest.approx(flank.material_limit * math.prod(of_limit), rel=1e-4)
    assert stepped.film.flash_temperature == pytest.approx(steady.film.flash_temperature)
    assert stepped.film.thickness == pytest.approx(rated(pair, **rare).film.thickness)
    assert ("Step 2, for 99.9 %", "400 N·m at 2500 rpm") in load_rows(stepped)


def test_an_idle_step_may_be_given_by_its_power():
    by_torque, by_power = (
        rated(
            spurs(),
            spectrum=[{"torque": 100, "share": 0.5}, {key: 0, "share": 0.5}],
            speed=100,
            life=10,
        )
        for key in ("torque", "power")
    )
    assert by_power.gears == by_torque.gears
