"""A design's name is text in every file, and never a path."""

import zipfile
from pathlib import Path
from xml.etree import ElementTree

import cadquery as cq
import ezdxf
import pypdf
import pytest

import gearcad as gc

NAME = "../球面齒輪 はぐるま <b>&'\"\\ $x^2$ #12 = (é)"
GEAR = gc.SpurGear(module=1, teeth=18, face_width=2)


def in_3mf(path):
    with zipfile.ZipFile(path) as archive:
        return (
            ElementTree.fromstring(archive.read("3D/3dmodel.model"))
            .find(".//{*}object")
            .get("name")
        )


READERS = {
    "svg": lambda path: ElementTree.parse(path).find("{*}title").text,
    "dxf": lambda path: ezdxf.readfile(path).header.custom_vars.get("Title"),
    "3mf": in_3mf,
    "pdf": lambda path: pypdf.PdfReader(path).metadata.title,
}


@pytest.mark.parametrize("suffix", READERS)
def test_the_name_reads_back(suffix, tmp_path):
    assert READERS[suffix](gc.export(gc.Design(GEAR, NAME), tmp_path / f"gear.{suffix}")) == NAME


def test_the_name_reads_back_from_step(tmp_path):
    path = gc.export(gc.Design(gc.Pair(GEAR, GEAR), NAME), tmp_path / "pair.step")
    assert cq.Assembly.importStep(str(path)).name == NAME


def test_the_drawing_shows_the_name(tmp_path):
    (page,) = pypdf.PdfReader(gc.export(gc.Design(GEAR, NAME), tmp_path / "gear.pdf")).pages
    assert "".join(NAME.split()) in "".join(page.extract_text().split())


def test_a_spreadsheet_does_not_run_a_cell(tmp_path):
    path = gc.export(gc.sweep(GEAR, {"gear.chamfer_ends": ["=1+1"]}), tmp_path / "sweep.csv")
    assert path.read_text().splitlines()[1].startswith("'=1+1,")


def test_the_name_leads_no_file_out_of_the_folder(run):
    Path("inside").mkdir()
    gc.save_design(gc.Design(GEAR, "../../escaped"), "inside/...toml")
    run("build", "inside/...toml", "--format", "svg", "--no-report")
    assert [path.parent.parent.name for path in Path().rglob("*.svg")] == ["outputs"]
