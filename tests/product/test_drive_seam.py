"""The engines, given a drive that they have never met: a reducer of three shafts about a compound gear."""

import base64
import json
import math
import re
import zlib
from dataclasses import dataclass, replace

import cadquery as cq
import numpy as np
import pytest
from published import TEMPLATES
from scipy.spatial import KDTree
from sweeps.probes import narrow_gap

import gearcad as gc
from gearcad.analysis.placing import placements
from gearcad.geometry.motions import rotation_matrix
from gearcad.model.assembly.drive import Drive
from gearcad.model.assembly.pairs import PairInDrive
from gearcad.model.assembly.places import INPUT_LOAD, LoadCase, MeshPlace, StackedGear
from gearcad.model.assembly.sets import GearSet
from gearcad.model.parameters import given_values

LOAD = gc.Load(torque=1, speed=900, life=100)
BEND = math.radians(70)  # of the line from the countershaft to the output


@dataclass(frozen=True)
class Reducer(GearSet):
    """The pinion drives the compound gear's first gear, whose second drives the wheel."""

    _name = "reducer"

    pinion: gc.SpurGear
    counter: gc.CompoundGear
    wheel: gc.SpurGear

    @property
    def gears(self):
        large, small = self.counter.gears.values()
        return {"pinion": self.pinion, "large": large, "small": small, "wheel": self.wheel}


class ReducerDrive(Drive):
    describes = Reducer

    @property
    def parts(self):
        large, small = self.subject.counter._stacked
        return {
            "pinion": [StackedGear("pinion", self.subject.pinion)],
            "counter": [large._replace(role="large"), small._replace(role="small")],
            "wheel": [StackedGear("wheel", self.subject.wheel)],
        }

    def pairs(self):
        pinion, large, small, wheel = self.gears.values()
        ratio = large.teeth / pinion.teeth
        # The countershaft turns the other way, so its pinion drives with its other flanks.
        slow = MeshPlace("slow", LoadCase(sense=-1, torque=ratio, speed=1 / ratio), direction=BEND)
        yield PairInDrive(
            pinion, large, roles=("pinion", "large"), place=MeshPlace("fast", INPUT_LOAD)
        )
        yield PairInDrive(small, wheel, roles=("small", "wheel"), place=slow)


def spur(module, teeth):
    return gc.SpurGear(module=module, teeth=teeth, face_width=6, backlash=0.05, material="nitrided")


PINION, LARGE, SMALL, WHEEL = spur(1, 20), spur(1, 45), spur(1.25, 19), spur(1.25, 38)
REDUCER = Reducer(PINION, gc.CompoundGear([LARGE, SMALL], turns=[3, 11]), WHEEL)
DESIGN = gc.Design(REDUCER, "reducer", LOAD)


def test_each_mesh_is_checked_and_rated_as_a_pair_under_its_share_of_the_load():
    checked, rating = gc.check(DESIGN), gc.rate(DESIGN)
    assert checked.verdict.runs
    assert (checked.fast_mesh.center_distance, checked.slow_mesh.center_distance) == (32.5, 35.625)
    fast = gc.rate(gc.Pair(PINION, LARGE), load=LOAD)
    slow = gc.rate(gc.Pair(SMALL, WHEEL), load=replace(LOAD, torque=2.25, speed=400))
    alone = [*fast.gears.values(), *slow.gears.values()]
    for gear, in_pair in zip(rating.gears.values(), alone, strict=True):
        assert gear.cycles == pytest.approx(in_pair.cycles)
        assert gear.root.safety == pytest.approx(in_pair.root.safety, rel=1e-4)
        assert gear.flank.safety == pytest.approx(in_pair.flank.safety, rel=1e-4)
    weakest = min(fast.allowable_torque, slow.allowable_torque * 20 / 45)
    assert rating.allowable_torque == pytest.approx(weakest, rel=1e-3)
    assert gc.contact(DESIGN, mesh="slow").load.torque == 2.25


def test_the_output_torque_is_that_of_the_last_wheel():
    rating = gc.rate(DESIGN)
    efficiency = rating.fast_mesh.losses.efficiency * rating.slow_mesh.losses.efficiency
    assert rating.output_torque == pytest.approx(45 / 20 * 38 / 19 * efficiency) and efficiency < 1


def drive_with(*pairs):
    """Return the reducer's drive, with these pairs in place of its own."""
    drive = ReducerDrive(REDUCER)
    drive.pairs = lambda: pairs
    return drive


def test_a_drive_with_two_outputs_has_no_output_mesh():
    fast, _ = ReducerDrive(REDUCER).pairs()
    again = replace(fast, place=MeshPlace("again", INPUT_LOAD))
    assert drive_with(fast, again).output_mesh is None


@pytest.mark.parametrize("names", [("", ""), ("fast", "fast"), ("", "slow")])
def test_each_mesh_needs_a_name_of_its_own(names):
    named = zip(ReducerDrive(REDUCER).pairs(), names, strict=True)
    pairs = [replace(pair, place=pair.place._replace(name=name)) for pair, name in named]
    with pytest.raises(gc.DesignError, match="a name of its own"):
        _ = drive_with(*pairs).meshes


def test_a_load_case_cannot_be_forgotten():
    with pytest.raises(TypeError, match="load_case"):
        MeshPlace("slow")
    with pytest.raises(TypeError, match="torque"):
        LoadCase(sense=-1, speed=0.5)


def test_meshes_out_of_order_are_refused():
    fast, slow = ReducerDrive(REDUCER).pairs()
    with pytest.raises(gc.DesignError, match=r"fast mesh.*from the driver onwards"):
        _ = drive_with(slow, fast).meshes


def test_a_mesh_of_other_gears_than_the_drive_cuts_is_refused():
    fast, slow = ReducerDrive(REDUCER).pairs()
    with pytest.raises(gc.DesignError, match='"wheel" of the slow mesh'):
        _ = drive_with(fast, replace(slow, wheel=spur(1.25, 39))).meshes


def test_gears_that_cannot_mesh_are_refused_as_a_pair_refuses_them():
    with pytest.raises(gc.DesignError, match="small and wheel: module differs"):
        gc.check(replace(REDUCER, wheel=spur(1.2, 38)))


def test_gears_are_refused_until_a_pair_has_fitted_them():
    shifted = [replace(gear, profile_shift=0.5) for gear in (PINION, LARGE)]

    def reducer_of(pinion, large):
        return Reducer(pinion, gc.CompoundGear([large, SMALL]), WHEEL)

    with pytest.raises(gc.DesignError, match="pinion is not yet fitted"):
        gc.check(reducer_of(*shifted))
    pair = gc.Pair(*shifted)
    checked = gc.check(reducer_of(pair.pinion, pair.wheel))
    assert checked.fast_mesh.tip_clearance == pytest.approx(gc.check(pair).pair.tip_clearance)


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_gears_of_any_pair_count_as_fitted(name):
    pair = gc.load_design(name).subject
    if isinstance(pair, gc.Pair):
        place = MeshPlace("first", INPUT_LOAD)
        PairInDrive(pair.pinion, pair.wheel, roles=("a", "b"), place=place, **given_values(pair))


def test_the_verdict_says_that_collisions_outside_the_meshes_are_not_judged():
    collisions = "collisions outside the meshes"
    assert collisions in gc.check(REDUCER).verdict.not_judged
    assert collisions in gc.contact(REDUCER).verdict.not_judged
    assert "stay clear of each other" in gc.check(REDUCER)._repr_html_()
    for subject in (gc.Pair(PINION, LARGE), REDUCER.counter, gc.load_design("planetary")):
        assert collisions not in gc.check(subject).verdict.not_judged


def test_a_drive_without_a_layout_is_not_saved(tmp_path):
    with pytest.raises(gc.DesignError, match="Add a Layout for Reducer"):
        gc.save_design(DESIGN, tmp_path / "reducer.toml")
    assert not (tmp_path / "reducer.toml").exists()


def test_a_fault_names_its_mesh():
    tight = replace(REDUCER, wheel=replace(WHEEL, profile_shift=0, addendum=1.3))
    verdict, first = gc.check(tight).verdict, gc.check(tight).warnings[0]
    assert (
        not verdict.runs and first.mesh == "slow_mesh" and first.message.startswith("slow mesh: ")
    )


def test_the_shafts_stand_and_turn_as_their_teeth_say():
    before, after = ({part.name: part.pose for part in placements(DESIGN, a)} for a in (0, 9))
    output_axis = [32.5 + 35.625 * math.cos(BEND), 35.625 * math.sin(BEND), 6]
    assert before["wheel"][:3, 3] == pytest.approx(output_axis)
    for name, speed in {"pinion": -1, "counter": 20 / 45, "wheel": -20 / 45 * 19 / 38}.items():
        turn = np.linalg.inv(before[name]) @ after[name]
        assert math.degrees(math.atan2(turn[1, 0], turn[0, 0])) == pytest.approx(9 * speed)


@pytest.mark.slow
def test_its_three_solids_mesh_with_their_backlash():
    half_backlash = 0.05 * math.cos(math.radians(20))
    assembly = gc.assembly(DESIGN, pinion_angle=31)
    pinion, counter, wheel = (child.obj.moved(child.loc) for child in assembly.children)
    for mate, z in ((pinion, 0), (wheel, 6)):
        slab = cq.Solid.makeBox(200, 200, 1, (-100, -100, z))
        gap = narrow_gap(mate.intersect(slab), counter.intersect(slab))
        assert gap == pytest.approx(half_backlash, abs=0.002)


@pytest.mark.slow
def test_it_is_built_with_a_file_for_each_part_and_a_drawing_for_each_gear(tmp_path):
    files = {path.name for path in gc.build(DESIGN, tmp_path, formats=["step", "pdf", "3mf"])}
    assert files >= {f"{part}.step" for part in ("pinion", "counter", "wheel", "assembly")}
    assert files >= {f"{role}.pdf" for role in REDUCER.gears}
    assert cq.importers.importStep(str(tmp_path / "assembly.step")).solids().size() == 3
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Contact: fast mesh" in page and "Contact: slow mesh" in page
    assert "Fast mesh: Pinion&#39;s tangential force" in page
    assert "Slow mesh: Wheel&#39;s tangential force" in page


@pytest.fixture(scope="module")
def view(tmp_path_factory):
    """The data of the report's 3D view, without a load."""
    return view_data(REDUCER, tmp_path_factory.mktemp("report"))


def view_data(subject, folder):
    page = gc.export(subject, folder / "report.html").read_text(encoding="utf-8")
    return json.loads(re.search(r'id="view-data">(.*?)</script>', page)[1])


def unpacked(view, entry):
    """Return one array of the view's data, as its script reads it."""
    numbers = np.frombuffer(zlib.decompress(base64.b64decode(view["packed"])), "<i4")
    differences = numbers[entry["start"] :][: entry["items"] * entry["width"]]
    return differences.reshape(entry["width"], -1).T.cumsum(axis=0) * entry["step"]


def painted_points(view, part, skin):
    """Return the corners of a skin on all teeth, in the assembly at angle 0."""
    pose = next(np.reshape(p["pose"], (4, 4)) for p in view["parts"] if p["name"] == part)
    copies = pose @ rotation_matrix(2, unpacked(view, skin["turns"])[:, 0])
    points = unpacked(view, skin["points"]) @ copies[:, :3, :3].swapaxes(1, 2)
    return (points + pose[:3, 3]).reshape(-1, 3)


@pytest.mark.slow
def test_each_stacked_gear_is_painted_on_its_flanks(view):
    counter = gc.solid(REDUCER.counter).moved(cq.Location((32.5, 0, 0), (0, 0, 1), counter_turn()))
    skins = view["shapes"]["counter"]["skins"]
    for skin, mate, z in zip(skins, ("pinion", "wheel"), (0, 6), strict=True):
        points = painted_points(view, "counter", skin)
        assert [points[:, 2].min(), points[:, 2].max()] == pytest.approx([z - 3, z + 3], abs=1e-3)
        # A skin floats 1.25 tolerances of 0.006 modules above its flank.
        for point in points[np.abs(points[:, 2] - z) < 1][::150]:
            gap = counter.Shells()[0].distance(cq.Vertex.makeVertex(*point))
            assert gap == pytest.approx(0.0075, abs=0.001)
        (mate_skin,) = view["shapes"][mate]["skins"]
        assert KDTree(painted_points(view, mate, mate_skin)).query(points)[0].min() < 0.2


def counter_turn():
    pose = next(part.pose for part in placements(DESIGN) if part.name == "counter")
    return math.degrees(math.atan2(pose[1, 0], pose[0, 0]))


@pytest.mark.slow
def test_the_close_ups_look_at_each_pitch_point_and_at_each_stacked_gear(view):
    targets = {choice["name"]: choice["camera"]["target"] for choice in view["choices"]}
    assert targets["Fast mesh, close up"] == pytest.approx([10, 0, 0.9])
    slow_pitch_point = [32.5 + 11.875 * math.cos(BEND), 11.875 * math.sin(BEND), 6.9]
    assert targets["Slow mesh, close up"] == pytest.approx(slow_pitch_point)
    for name, turn, z, teeth, side in (("Large", 3, 0, 45, -1), ("Small", 11, 6, 19, 1)):
        x, y, height = targets[f"{name}'s flanks"]
        from_tooth_0 = math.degrees(math.atan2(y, x - 32.5)) - counter_turn() - turn
        assert height == pytest.approx(z)
        assert 45 / teeth < side * from_tooth_0 < 90 / teeth  # on the flank that works


@pytest.mark.slow
def test_the_view_keeps_a_later_stage_in_step_despite_its_transmission_error(tmp_path):
    relieved = replace(REDUCER, wheel=replace(WHEEL, tip_relief=0.02, tip_relief_length=2))
    run = view_data(relieved, tmp_path)["run"]
    turns_in_a_pitch = np.degrees(run["tracks"])[:, -1, 1]
    assert run["pitch"] == pytest.approx(18)
    assert turns_in_a_pitch == pytest.approx([-18, 8, -4], abs=1e-4)
