"""Typed values into a file's text, and that text into a form."""

import json
import tomllib
from dataclasses import dataclass

import pytest

import gearcad as gc
from gearcad.analysis.check import checked
from gearcad.design.templates import templates
from gearcad.designer.analysis import design_in
from gearcad.designer.editing import edited
from gearcad.designer.form import form_of, solved_values
from gearcad.model.catalog import KINDS
from gearcad.model.parameters import declare, parameters

TEXTS = {name: path.read_text("utf-8") for name, path in templates().items()}
PAIR = """\
# Winch
format = 1

[pinion]  # on the motor
kind = "spur"
module = 2      # from the old gear
teeth = 20
face_width = 10

# The drum's gear.
[wheel]
kind = "spur"
module = 2
teeth = 40  # or 41
face_width = 10
"""


def fields_of(text):
    return {field.path: field for table in form_of(text) for field in table.fields}


def comments_of(text):
    return [line[line.rindex("#") :] for line in text.splitlines() if "#" in line]


def test_an_edit_changes_its_value_and_no_other_character():
    assert edited(PAIR, {"wheel.teeth": " 44 "}).text == PAIR.replace("= 40", "= 44")
    assert edited(PAIR, {"wheel.teeth": "40"}).text == PAIR


def test_a_new_key_stands_above_the_comment_of_the_next_table():
    expected = PAIR.replace("face_width = 10\n", "face_width = 10\nbore = 8\n", 1)
    assert edited(PAIR, {"pinion.bore": "8"}).text == expected


@pytest.mark.parametrize("name", TEXTS)
def test_comments_outlive_the_removal_of_every_key(name):
    text = TEXTS[name]
    for path, field in fields_of(text).items():
        if field.value and not path.endswith("kind"):
            text = edited(text, {path: ""}).text
    assert comments_of(text) == comments_of(TEXTS[name])
    tables = [table for table in tomllib.loads(text).values() if isinstance(table, dict)]
    assert {key for table in tables for key in table} <= {"kind"}


@pytest.mark.parametrize(
    "changes",
    [
        {"pinion.face_width": "1/2 in"},
        {"pinion.face_width": '1 1/4"'},
        {"pinion.bore": "8", "pinion.keyway": "true", "load.torque": "3 lbf·ft"},
        {"pinion.bore": "8", "pinion.boss.diameter": "14", "pinion.boss.length": "5"},
        {"pinion.diametral_pitch": "12", "wheel.diametral_pitch": "12"},
        {"assembly.center_distance": "61", "name": 'The "big" one # 2', "units": "mm"},
    ],
    ids=lambda changes: next(iter(changes.values())),
)
@pytest.mark.parametrize("as_json", [False, True])
def test_a_typed_value_means_what_it_does_after_set(changes, as_json, tmp_path, run):
    text = json.dumps(tomllib.loads(PAIR)) if as_json else PAIR
    (tmp_path / "before.toml").write_text(text)
    (tmp_path / "after.toml").write_text(edited(text, changes).text)
    flags = [f"--set={path}={typed}" for path, typed in ({"name": "after"} | changes).items()]
    by_flags = run("check", "before.toml", "--json", *flags).stdout
    assert run("check", "after.toml", "--json").stdout == by_flags


@pytest.mark.parametrize(
    "text",
    [
        "[Gear]\nKind = spur  # bare\nModule = 2\nTeeth = 20\nFace-Width = 10 mm  # wide",
        'gear = { kind = "spur", module = 2, teeth = 20, face_width = 10 }  # inline\n',
        'gear.kind = "spur"\ngear.module = 2  # dotted\ngear.teeth = 20\ngear.face_width = 10\n',
        '[gear]\nkind = "spur"\nmodule = 2\nteeth = 20\nface_width = 10\n'
        "[gear.boss]  # inner\nDiameter = 20\nlength = 4\n",
    ],
    ids=["untidy", "inline", "dotted", "inner table"],
)
def test_files_are_edited_however_they_are_laid_out(text):
    changes = {"gear.face_width": "12", "gear.boss.diameter": "18", "gear.boss.length": "5"}
    after = edited(text, changes | {"name": "Idler"}).text
    design = design_in(after, "")
    assert design.name == "Idler" and comments_of(after) == comments_of(text)
    assert design.subject == gc.SpurGear(
        module=2, teeth=20, face_width=12, boss=gc.Boss(diameter=18, length=5)
    )


@pytest.mark.parametrize("typed", ["2026-01-01", "[1, 2]", "nan", "1,5", "'", "{a = 1}", "1e999"])
def test_a_mistyped_value_leaves_a_file_that_can_be_mended(typed):
    mistyped = edited(PAIR, {"wheel.teeth": typed}).text
    with pytest.raises(gc.DesignError) as caught:
        design_in(mistyped, "")
    assert (caught.value.role, caught.value.key) == ("wheel", "teeth")
    assert fields_of(mistyped)["wheel.teeth"].value == typed
    assert edited(mistyped, {"wheel.teeth": "40"}).text == PAIR


def test_the_mates_follow_the_driver_and_that_is_said():
    followed = edited(PAIR, {"pinion.diametral_pitch": "12"}, with_mates=True)
    assert design_in(followed.text, "").gears["wheel"].diametral_pitch == 12
    assert "wheel.diametral_pitch" in followed.remarks[0] and "wheel.module" in followed.remarks[1]
    alone = edited(PAIR, {"wheel.module": "3"}, with_mates=True)
    assert fields_of(alone.text)["pinion.module"].value == "2" and not alone.remarks
    stacked = edited(TEXTS["compound"], {"gear_1.pressure_angle": "25"}, with_mates=True)
    assert fields_of(stacked.text)["gear_2.pressure_angle"].value == ""


def test_another_kind_drops_the_old_kinds_keys_and_says_so():
    result = edited(TEXTS["misaligned-pair"], {"pinion.kind": "spur"})
    assert isinstance(design_in(result.text, "").gears["pinion"], gc.SpurGear)
    assert "pinion.sphere_radius" in result.remarks[0]


def test_an_inner_table_goes_with_its_last_key():
    keyed = edited(PAIR, {"pinion.bore": "8", "pinion.keyway": "true"}).text
    assert edited(keyed, {"pinion.keyway.width": ""}).text == keyed
    with_boss = edited(PAIR, {"pinion.boss.length": "5"}).text
    assert edited(with_boss, {"pinion.boss.length": ""}).text == PAIR


@pytest.mark.parametrize("name", TEXTS)
def test_every_declared_key_has_a_field_with_its_help(name):
    fields = fields_of(TEXTS[name])
    for role, gear in gc.load_design(name).gears.items():
        for key, parameter in parameters(gear).items():
            inner_keys = set(parameters(parameter.table)) - {"name"} if parameter.table else ()
            for path in [f"{key}.{inner}" for inner in inner_keys] or [key]:
                assert fields[f"{role}.{path}"].help
        first = [path for path, field in fields.items() if field.comes_first and f"{role}." in path]
        assert 3 <= len(first) <= 18


def test_a_new_kind_and_its_key_appear_with_no_work(monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class ShimmedGear(gc.SpurGear):
        kind = "shimmed"
        shim: float = declare("length", 0.254, "Shims", "The shim's thickness.")

    monkeypatch.setitem(
        KINDS, "shimmed", None
    )  # the class enters itself, and this takes it out again

    class ShimmedKind(type(KINDS["spur"])):
        gear = ShimmedGear

    assert "shimmed" in fields_of(PAIR)["wheel.kind"].choices
    shim = fields_of(edited(PAIR, {"wheel.kind": "shimmed", "units": "inch"}).text)["wheel.shim"]
    assert (shim.unit, shim.default, shim.group, shim.comes_first) == ("in", "0.01", "Shims", False)


def test_solved_values_are_in_the_files_unit():
    changes = {"units": "inch", "pinion.diametral_pitch": "10", "pinion.profile_shift": "0"}
    text = edited(PAIR, changes | {"assembly.center_distance": "3.05"}, with_mates=True).text
    solved = solved_values(text, gc.check(design_in(text, "")))
    assert solved["pinion.module"] == "2.54" and solved["pinion.root_diameter"] == "1.75"
    assert 0.5 < float(solved["wheel.profile_shift"]) < 0.55
    assert not {"pinion.profile_shift", "pinion.teeth", "assembly.center_distance"} & solved.keys()


@pytest.mark.parametrize("name", TEXTS)
def test_typing_a_solved_value_gives_the_same_gears(name):
    def sizes(text):
        gears = checked(design_in(text, name), with_limits=False, with_cure=False).gears.values()
        keys = ("tip_diameter", "root_diameter", "face_width", "tip_thickness", "backlash")
        return [gear[key] or 0.0 for gear in gears for key in keys]

    text = TEXTS[name]
    solved = solved_values(text, gc.check(design_in(text, name)))
    before = sizes(text)
    # The shifts come first, as a stated distance or diameter has those that are left out solved anew.
    text = edited(text, {path: solved[path] for path in solved if "profile_shift" in path}).text
    for path, value in solved.items():
        assert sizes(edited(text, {path: value}).text) == pytest.approx(before, abs=1e-4), path


@pytest.mark.parametrize(
    "text",
    [
        PAIR + "[wheel.boss] # hub\n# why\ndiameter = 20 # d\nlength = 5 # l\n",
        PAIR + "[wheel.boss]\ndiameter = 20\nlength = 5\n\n# The shafts.\n[assembly]\n",
        PAIR + "boss.diameter = 20 # same\nboss.length = 5 # same\n",
        'name = "No. #1"\nwheel.teeth = 40\nwheel.boss = { diameter = 20, length = 5 } # hub\n'
        '[pinion]\nkind = "spur"\n',
    ],
    ids=["inner table", "before the next table", "dotted", "dotted and inline"],
)
def test_comments_outlive_an_inner_table(text):
    after = edited(edited(text, {"wheel.boss.length": ""}).text, {"wheel.boss.diameter": ""}).text
    assert "boss" not in tomllib.loads(after)["wheel"]
    assert sorted(comments_of(after)) == sorted(comments_of(text))


@pytest.mark.parametrize("typed", ["false", ""])
def test_a_key_that_a_trade_name_settles_can_be_changed(typed):
    text = '[gear]\nkind = "herringbone"\nmodule = 2\nteeth = 20\nface_width = 10\nhelix_angle = 25'
    assert not design_in(edited(text, {"gear.herringbone": typed}).text, "").subject.herringbone
    assert '"herringbone"' in edited(text, {"gear.teeth": "21"}).text


def test_the_helix_angle_of_a_crossed_mate_stays():
    angles = {f"{role}.helix_angle": "45" for role in ("pinion", "wheel")}
    kinds = {f"{role}.kind": "helical" for role in ("pinion", "wheel")}
    crossed = edited(PAIR, kinds | angles | {"assembly.shaft_angle": "90"}).text
    after = edited(crossed, {"pinion.helix_angle": "50"}, with_mates=True).text
    assert fields_of(after)["wheel.helix_angle"].value == "45"
