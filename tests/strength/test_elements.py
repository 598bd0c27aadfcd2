"""The root stress from finite elements, against plane models, statics and symmetry."""

import math
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
import skfem
from elastic import elements as plane
from published import codes
from scipy.sparse.linalg import spsolve
from skfem.models.elasticity import lame_parameters, linear_elasticity

import gearcad as gc
from gearcad.analysis.load.loading import loading_of
from gearcad.analysis.pairs.geometry import geometry_of
from gearcad.analysis.rating.meshes import rated_mesh
from gearcad.fem import bricks, section
from gearcad.fem.dissection import FactorisedStiffness
from gearcad.fem.forces import forces_of
from gearcad.fem.root_stress import root_field, root_field_under_forces
from gearcad.geometry.flank import Flank
from gearcad.geometry.teeth import validated_tooth
from gearcad.report.root_map import root_map
from gearcad.standards.grades import STEEL, ElasticConstants

COARSE = 0.5
TANGENTIAL_FORCE = 21663.56  # N, in the example
SPUR = gc.SpurGear(module=1, teeth=25, face_width=4)
RACK = gc.Rack(module=1, teeth=20, face_width=4)
HELICAL = gc.HelicalGear(module=1, teeth=25, face_width=6, helix_angle=25)


class PlaneResult(NamedTuple):
    diameter: float  # mm, at the outer point of single contact
    stress: float  # MPa, in plane strain under a load there


EXAMPLE_RESULTS = PlaneResult(154.008, 205.8), PlaneResult(456.340, 222.0)  # pinion and wheel


@cache
def example():
    """Return the loading of the spur pair that `EXAMPLE_RESULTS` belong to."""
    gears = [
        gc.SpurGear(
            module=6,
            teeth=teeth,
            face_width=44,
            profile_shift=shift,
            addendum=(tip / 6 - teeth) / 2 - shift,
            root_radius=0.38,
        )
        for teeth, shift, tip in ((25, 0.2153, 164.982), (76, -0.292, 465.018))
    ]
    pair = gc.Pair(*gears, center_distance=303, shorten_tips=False)
    pinion_radius = 0.075  # m
    return under_torque(pair, TANGENTIAL_FORCE * pinion_radius)


def under_torque(pair, torque):
    return loading_of(geometry_of(pair), gc.Load(torque=torque))


@cache
def template(name):
    """Return a template's loading at 40 N for each millimetre of the face and of the module."""
    # The rating counts only the face that both gears share, and the cycloid wheel's is much wider.
    changes = {"wheel.face_width": 3} if name == "cycloid-pair" else {}
    drive = gc.load_design(name, changes).subject
    mesh = geometry_of(drive)
    return under_torque(drive, 0.08 * mesh.pinion.normal_arm * mesh.half_face * mesh.module)


def slice_middles(face_width, count=100):
    """Return the z in the middle of each of `count` equal slices of a face."""
    return face_width * (np.arange(count) - (count - 1) / 2) / count


def line_load(gear, height=0.7, side=1, fineness=COARSE, elastic=STEEL, load=100.0):
    """Return the root stress under an even load in N/mm, at a fraction of the flank's height."""
    flank = Flank(validated_tooth(gear), side)
    z = slice_middles(gear.face_width)
    force = load * gear.face_width / len(z)
    z = z[flank.off_face(z) < 0]
    root_form_radius = flank.root_form_radius(z)
    radius = root_form_radius + height * (flank.tip_form_radius(z) - root_form_radius)
    return root_field_under_forces(flank, elastic, radius, z, force, fineness)


def test_bricks_and_their_solution_against_scikit_fem():
    """Both sides integrate Hooke's law by the same two Gauss rules, so only rounding parts them.

    An entry of the matrix sums at most n = 8 bricks x 27 points, so it is off by up to about n·ε.
    Solving multiplies that relative error by no more than the matrix's condition number.
    """
    elastic = ElasticConstants(youngs_modulus=1.0, poisson_ratio=0.3)
    lame, shear_modulus = lame_parameters(*elastic)
    mesh = skfem.MeshHex.init_tensor(*(np.linspace(0, 1, count) for count in (4, 4, 6)))
    element = skfem.ElementVector(skfem.ElementHexS2())
    matrix = linear_elasticity(0.0, shear_modulus).assemble(skfem.Basis(mesh, element, intorder=5))
    matrix += linear_elasticity(lame, 0.0).assemble(skfem.Basis(mesh, element, intorder=3))

    nodes = skfem.Basis(mesh, skfem.ElementHexS2())
    points = nodes.doflocs.T
    brick_nodes = nodes.element_dofs.T
    is_fixed = points[:, 2] == 0
    is_free = ~is_fixed.repeat(3)
    matrix = matrix[is_free][:, is_free]
    forces = np.random.default_rng(0).normal(size=(len(points), 3, 2))
    expected = spsolve(matrix, forces.reshape(-1, 2)[is_free])

    def brick_stiffness(numbers):
        return bricks.stiffness(points[brick_nodes[numbers]], elastic)

    centres = points[brick_nodes].mean(axis=1)
    stiffness = FactorisedStiffness(brick_nodes, centres, is_fixed, brick_stiffness)
    displacements = stiffness.solve(forces).reshape(-1, 2)[is_free]
    eigenvalues = np.linalg.eigvalsh(matrix.toarray())
    tolerance = 8 * 27 * np.finfo(float).eps * eigenvalues.max() / eigenvalues.min()
    assert np.linalg.norm(displacements - expected) < tolerance * np.linalg.norm(expected)
    assert displacements == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("index", [0, 1])
def test_example_under_a_line_load(index, figure):
    mesh = example().mesh
    flank = mesh.wheel_flank if index else mesh.pinion_flank
    expected = EXAMPLE_RESULTS[index]
    z = slice_middles(44)
    force = TANGENTIAL_FORCE / math.cos(math.radians(20)) / len(z)
    coarse = root_field_under_forces(flank, STEEL, expected.diameter / 2, z, force, fineness=0.7)
    fine = root_field_under_forces(flank, STEEL, expected.diameter / 2, z, force, fineness=1.0)
    figure(f"elements_line_load_{index}", fine.mid_face)
    assert fine.mid_face == pytest.approx(expected.stress, rel=0.05)
    assert coarse.mid_face == pytest.approx(fine.mid_face, rel=0.02)


@pytest.mark.parametrize("index", [0, 1])
def test_example_under_the_computed_load(index, figure):
    steps = []
    field = root_field(example(), index, progress=lambda *step: steps.append(step))
    figure(f"elements_computed_load_{index}", field.mid_face)
    assert field.mid_face == pytest.approx(EXAMPLE_RESULTS[index].stress, rel=0.05)
    assert steps == sorted(set(steps)) and steps[-1] == (100, 100) and len(steps) > 20


@pytest.mark.parametrize("gear", [SPUR, RACK], ids=["spur", "rack"])
def test_without_poissons_ratio_the_stress_is_even_along_the_face(gear):
    highest = line_load(gear, elastic=ElasticConstants(1000.0, 0.0)).stress.max(axis=1)
    assert highest == pytest.approx(highest.mean(), rel=1e-3)


def rack_stress_in_plane_strain(poisson_ratio):
    """Return a rack's greatest root stress under 1 N/mm at its pitch line, from scikit-fem's triangles.

    A gear of 2000 teeth stands in for the rack. Like the bricks, it is fixed at its back and cut sides.
    """
    teeth = 2000
    pitch_radius = teeth / 2
    contact = plane.flank_point(teeth, pitch_radius)
    normal = plane.inward_normal(teeth, pitch_radius)
    mesh = plane.triangle_mesh(teeth, contact, half_width=0.5, fineness=5.0)
    element = skfem.ElementVector(skfem.ElementTriP2())
    basis = skfem.Basis(mesh, element)
    loaded_node = np.abs([1, 1j] @ mesh.p - contact).argmin()
    forces = basis.zeros()
    forces[basis.nodal_dofs[:, loaded_node]] = normal.real, normal.imag

    def is_on_loaded_fillet(x):
        is_near_root = np.abs(np.hypot(*x) - pitch_radius + 1.1) < 0.2
        return is_near_root & (np.abs(x[1] - 1) < 1)

    lame, shear_modulus = lame_parameters(1.0, poisson_ratio)
    matrix = linear_elasticity(lame, shear_modulus).assemble(basis)
    fixed = basis.get_dofs(plane.fixed_facets(mesh, teeth))
    displacements = skfem.solve(*skfem.condense(matrix, forces, D=fixed))
    fillet = mesh.facets_satisfying(is_on_loaded_fillet, boundaries_only=True)
    surface = skfem.FacetBasis(mesh, element, facets=fillet)
    normal_x, normal_y = surface.normals
    tangent = np.array([-normal_y, normal_x])
    strain = np.einsum("i...,ij...,j...", tangent, surface.interpolate(displacements).grad, tangent)
    # The strain along a free surface is more exact than that across it, and gives the whole stress.
    stress = strain / (1 - poisson_ratio**2)
    return stress.mean(axis=1).max()


def test_a_rack_against_a_plane_model(figure):
    """Without Poisson's ratio, even a narrow face is in plane strain, so only the meshes differ."""
    flank = Flank(validated_tooth(RACK), 1)
    z = slice_middles(RACK.face_width)
    field = root_field_under_forces(
        flank, ElasticConstants(1000.0, 0.0), 0.0, z, RACK.face_width / len(z)
    )
    ratio = field.peak / rack_stress_in_plane_strain(0.0)
    figure("elements_rack_over_plane", ratio)
    assert ratio == pytest.approx(1, abs=0.03)


def test_a_wide_steel_rack_against_a_plane_model():
    """With Poisson's ratio, plane strain holds only far from the ends of the face.

    Mid-face lies four times the model's depth from each end, where by Saint-Venant's principle they
    have no effect. The sections are meshed as in the test above, so its 3 % hold here too. Leaving
    Poisson's ratio out of the surface's stress would be off by ν², which is 9 %.
    """
    rack = replace(RACK, face_width=60)
    flank = Flank(validated_tooth(rack), 1)
    z = slice_middles(rack.face_width, 1500)
    field = root_field_under_forces(
        flank, ElasticConstants(1000.0, 0.3), 0.0, z, rack.face_width / len(z)
    )
    assert field.mid_face == pytest.approx(rack_stress_in_plane_strain(0.3), rel=0.03)


def test_a_large_ring_and_a_large_gear_are_a_rack():
    keys = {"module": 1, "teeth": 2000, "face_width": 4}
    gears = gc.SpurGear(**keys), gc.InternalGear(**keys, cutter_teeth=1300, root_radius=0.38)
    expected = line_load(RACK, fineness=0.7).peak
    for gear in gears:
        assert line_load(gear, fineness=0.7).peak == pytest.approx(expected, rel=0.02)


def test_the_fixed_boundary_does_not_matter(monkeypatch):
    gear = replace(SPUR, teeth=76)
    usual = line_load(gear).peak
    monkeypatch.setattr(section, "RIM_DEPTH", 10.0)
    monkeypatch.setattr(section, "NEIGHBOURS", 4)
    assert line_load(gear).peak == pytest.approx(usual, rel=0.01)


def test_a_thin_rim_is_modelled_and_marked():
    solid = line_load(SPUR)
    thin = line_load(replace(SPUR, bore=21))
    assert thin.thin_rim and not solid.thin_rim
    assert thin.peak != pytest.approx(solid.peak, rel=0.03)


def test_stress_goes_with_force_over_size_and_not_with_the_modulus():
    large = replace(SPUR, module=5, face_width=20)
    scaled = line_load(large, elastic=ElasticConstants(3000.0, 0.3), load=1500.0)
    assert scaled.stress == pytest.approx(3 * line_load(SPUR).stress, rel=1e-6, abs=1e-6)


def test_the_other_flank_of_a_helical_tooth_is_the_same_turned_over():
    one = line_load(HELICAL)
    other = line_load(HELICAL, side=-1)
    assert abs(one.peak_z) > 0.5
    assert other.stress[::-1] == pytest.approx(one.stress, abs=1e-5 * one.peak)


def test_a_mirrored_pair_has_a_mirrored_map():
    def field(first, second):
        pair = gc.Pair(replace(HELICAL, hand=first), replace(HELICAL, teeth=40, hand=second))
        return root_field(under_torque(pair, 3), 1, 0.4)

    one = field("right", "left")
    other = field("left", "right")
    assert -other.z[::-1] == pytest.approx(one.z, abs=1e-4)
    assert other.stress[::-1] == pytest.approx(one.stress, abs=1e-3 * one.peak)


def test_a_contact_beside_the_fillet_is_no_root_stress():
    flank = Flank(validated_tooth(SPUR), 1)

    def peak(height, fineness):
        radius = flank.root_form_radius(0.0) + height
        return root_field_under_forces(flank, STEEL, radius, 0.0, 100.0, fineness).peak

    beside_fillet = peak(0.02, fineness=0.85)
    assert beside_fillet == pytest.approx(peak(0.02, fineness=0.5), rel=0.03)
    assert beside_fillet < peak(1.2, fineness=0.5)


@pytest.mark.parametrize(
    "name", ["helical-pair", "internal-pair", "rack-pinion", "coupling", "worm-drive"]
)
def test_each_force_is_on_the_tooth_that_touches_there(name):
    loading = template(name)
    mesh = loading.mesh
    angle = loading.angles[3]
    loaded = loading.at(np.array([angle]))
    poses = (
        mesh.pinion_pose(angle - mesh.tooth_angle),
        mesh.wheel_pose(float(mesh.wheel_angle(angle, loaded.advance[0]))),
    )
    flanks = mesh.pinion_flank, mesh.wheel_flank
    contact_points = []
    for index, (flank, pose) in enumerate(zip(flanks, poses, strict=True)):
        forces = forces_of(loaded, index)
        points, _ = flank.surface(forces.radius, forces.z)
        magnitudes = np.linalg.norm(forces.vector, axis=1)
        assert magnitudes.sum() == pytest.approx(loaded.force.sum())
        assert len(set(forces.tooth)) > 1 or name == "rack-pinion"
        placed = np.array(
            [pose @ flank.tooth.motion_to_tooth(tooth).matrix() for tooth in forces.tooth]
        )
        contact_points.append((placed[:, :3, :3] @ points[..., None])[..., 0] + placed[:, :3, 3])
    on_pinion, on_wheel = contact_points
    distances = np.linalg.norm(on_pinion - on_wheel, axis=1)
    assert np.average(distances, weights=magnitudes) < 0.1 * mesh.module


@pytest.mark.parametrize(
    ("name", "index"),
    [
        ("conical-pair", 0),
        ("convex-concave", 1),
        ("coupling", 0),
        ("coupling", 1),
        ("cycloid-pair", 1),
        ("herringbone-pair", 0),
        ("internal-pair", 1),
        ("rack-pinion", 1),
    ],
)
def test_templates_against_the_rating(name, index, figure):
    """The rating takes each tooth for a notched beam, and shares only the load with the elements.

    The manual has it up to 44 % on the safe side, and `rate --fe` warns where it is 15 % on the other.
    """
    loading = template(name)
    field = root_field(loading, index, 0.4)
    rated = list(rated_mesh(loading.mesh, loading.load).gears.values())[index].root.stress
    figure("MPa, of the rating and of the elements", (rated, field.peak))
    assert np.isfinite(field.stress).all() and field.stress.shape == field.radius.shape
    assert rated / 1.44 < field.peak < 1.15 * rated and field.mid_face <= field.peak
    assert root_map("wheel", field).axes[0].get_title("left") == "Wheel: root stress, MPa"


def test_a_worm_wheel_has_more_than_its_rated_stress_at_an_end_and_is_warned_of(figure):
    design = gc.load_design("worm-drive", {"wheel.material": "case_hardened", "load.torque": 10})
    rating = gc.rate(design, fe=True, fineness=COARSE)
    root = rating.gears.wheel.root
    elements = root.finite_elements
    figure(
        "MPa, rated, at mid-face and at the peak", (root.stress, elements.mid_face, elements.stress)
    )
    assert root.stress / 1.44 < elements.mid_face < 1.15 * root.stress
    assert abs(elements.z) == pytest.approx(12) and "elements_higher" in codes(rating)


def test_a_grooved_herringbone():
    gear = replace(HELICAL, herringbone=True, face_width=9, center_gap=1.0)
    field = line_load(gear)
    assert np.abs(field.z).min() == 0.5 and field.mid_face_z == (-2.5, 2.5)
    assert field.stress[::-1] == pytest.approx(field.stress, abs=1e-5 * field.peak)
    assert root_map("pinion", field).axes[0].lines[0].get_xdata() == [field.peak_z]


@pytest.mark.parametrize(
    "keys",
    [{"teeth": 7}, {"root_radius": 0}, {"pressure_angle": 25}, {"chamfer": 0.4}],
    ids=["undercut", "sharp cutter", "no root land", "chamfer"],
)
def test_awkward_teeth_converge(keys):
    gear = replace(SPUR, face_width=2, **keys)
    coarse, fine = (line_load(gear, fineness=fineness).peak for fineness in (0.55, 0.8))
    assert coarse == pytest.approx(fine, rel=0.03)


def test_refusals():
    with pytest.raises(gc.DesignError, match="sharp corner"):
        line_load(replace(RACK, root_radius=0))
    with pytest.raises(gc.DesignError, match="thread"):
        root_field(template("worm-drive"), 0)
    with pytest.raises(gc.DesignError, match="narrower face"):
        line_load(replace(HELICAL, face_width=2500), fineness=1.0)
    with pytest.raises(gc.DesignError, match="press on the flank"):
        line_load(SPUR, height=1.2)
    with pytest.raises(gc.DesignError, match="fineness"):
        line_load(SPUR, fineness=0)


def test_a_folded_brick_is_found():
    node_points = np.array([bricks.NODE_GRID_INDICES, bricks.NODE_GRID_INDICES], float)
    assert not bricks.any_folded(node_points)
    node_points[1, 0] = 0
    assert bricks.any_folded(node_points)
