"""Design files as people save them."""

import json
import re
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from published import TEMPLATES

import gearcad as gc

pytestmark = pytest.mark.filterwarnings("ignore:the file is not UTF-8")

CLEAN = """name = "Größe für Räder"
[pinion]
kind = "spur"
module = 2
teeth = 36
face_width = 12.7
pressure_angle = 20
[wheel]
kind = "spherical"
module = 2
teeth = 48
face_width = 12.7
[assembly]
center_distance = 84.5
"""


@pytest.fixture
def read(tmp_path):
    def load(content, name="design.toml"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return gc.load_design(tmp_path / name)

    return load


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(read, encoding, line_end):
    assert read(CLEAN.replace("\n", line_end).encode(encoding)) == read(CLEAN)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("歯車のセット", "shift_jis"),
        ("球面齒輪", "big5"),
        ("球面齿轮", "gbk"),
        ("Шестерня", "cp1251"),
    ],
)
def test_a_name_in_a_legacy_code_page(read, name, encoding):
    assert read(CLEAN.replace("Größe für Räder", name).encode(encoding)).name == name


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("face_width", "Face-Width"), ("face_width", "face width"), ("face_width", '"FACE WIDTH"'),
        ("[pinion]", "[Pinion]"), ('"spherical"', '"Spherical "'), ("center", "centre"),
        ("36", '"36"'), ("36", "36.0"), ("12.7", '"0.5 in"'), ("12.7", '"1/2 inch"'),
        ("12.7", "12.7 mm"), ("= 20", '= "20°"'), ("= 20", "= 20°"),
    ],
)  # fmt: skip
def test_other_spellings(read, old, new):
    assert read(CLEAN.replace(old, new)) == read(CLEAN)


def test_json_has_the_same_structure(read):
    assert read(json.dumps(tomllib.loads(CLEAN)), "design.json") == read(CLEAN)


def test_an_inch_file_gives_millimetres(read):
    design = read(
        'units = "inch"\n[gear]\nkind = "spur"\ndiametral_pitch = 7\nteeth = 8\nface_width = 0.5'
    )
    sizes = gc.check(design).gears.gear
    assert (sizes.pitch_diameter, sizes.face_width) == pytest.approx((29.0286, 12.7), abs=5e-5)


@pytest.mark.parametrize(("key", "value"), [("backlash", 0.3), ("bore", 1.6)])
def test_an_error_in_an_inch_file_says_the_unit_of_its_cure(read, key, value):
    gear = '[gear]\nkind = "spur"\ndiametral_pitch = 12\nteeth = 20\nface_width = "0.5 in"\n'
    with pytest.raises(gc.DesignError, match="is in millimetres") as inch:
        read(f'units = "inch"\n{gear}{key} = {value}')
    most = re.search(r"at most (\d+\.\d+)", str(inch.value))[1]
    cured = read(f'units = "inch"\n{gear}{key} = "{most} mm"')
    assert getattr(cured.gears["gear"], key) == float(most)
    with pytest.raises(gc.DesignError) as metric:
        read(f'{gear}{key} = "{value} in"')
    assert "millimetres" not in str(metric.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("12.7", "12,7", r"line 6.*comma"),
        ("12.7", '"1,270"', r"line 6.*comma"),
        ("12.7", "nan", r"line 6.*face_width.*finite"),
        ("12.7", "inf", r"face_width.*finite"),
        ("12.7", "true", r"face_width must be a number"),
        ("12.7", '"20°"', r"face_width.*unit"),
        ("36", "36.5", r"line 5.*whole number"),
        ("36", "1000000000", r"teeth.*3 to 2000"),
        ("pressure_angle", "presure_angle", r"line 7.*Did you mean pressure_angle"),
        ("pressure_angle", "helix_angle", r"does not apply.*helical"),
        ("pressure_angle", "axial_offset", r"belongs in \[assembly\]"),
        ("pressure_angle = 20", "Teeth = 36", r"teeth is given twice"),
        ('"spur"', '"spurr"', r"Did you mean spur"),
        ("[wheel]", "[whel]", r"Did you mean wheel"),
        ("name =", "format = 2\nname =", r"format = 2.*upgrade"),
        ("[assembly]", "#" * 1_000_000, r"over the limit"),
    ],
    ids=lambda text: text[:20],
)
def test_a_mistake_is_named(read, old, new, message):
    with pytest.raises(gc.DesignError, match=message):
        read(CLEAN.replace(old, new))


@pytest.mark.parametrize("suffix", ["toml", "json"])
@pytest.mark.parametrize("name", TEMPLATES)
def test_a_saved_design_reads_back(tmp_path, name, suffix):
    design = gc.load_design(name)
    assert gc.load_design(gc.save_design(design, tmp_path / f"saved.{suffix}")) == design


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(
    st.integers(0, len(CLEAN)),
    st.integers(0, 8),
    st.text(max_size=6) | st.from_regex(r'[-0-9e."=,\[\]{} ]{1,8}', fullmatch=True),
)
def test_any_slip_of_the_hand_gives_a_design_or_a_message(tmp_path_factory, place, length, typed):
    path = tmp_path_factory.getbasetemp() / "slip.toml"
    path.write_text(CLEAN[:place] + typed + CLEAN[place + length :], encoding="utf-8")
    try:
        assert gc.load_design(path).gears
    except gc.DesignError as error:
        assert str(error).startswith("slip.toml: ")


@pytest.mark.parametrize(
    ("path", "meant"),
    [
        ("load.face_load_facter", "face_load_factor"),
        ("assembly.vertical_misalignmnet", "vertical_misalignment"),
        ("pinion.boss.lenght", "length"),
    ],
)
def test_a_misspelt_key_cannot_be_left_out(path, meant):
    with pytest.raises(gc.DesignError, match=f"Did you mean {meant}"):
        gc.load_design("spherical-pair", {path: None})


def test_a_key_of_another_kind_may_be_left_out():
    changes = dict.fromkeys(["pinion.helix_angle", "assembly.planets", "load.speed"])
    assert gc.load_design("spherical-pair", changes) == gc.load_design("spherical-pair")
