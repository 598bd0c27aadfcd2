"""The proxies of planetary sets and compound gears.

Saved documents name this module and its classes, so those never move.
"""

from typing import Any, ClassVar

from freecad.gearcad import body_gears, properties
from freecad.gearcad.features import build_mesh, gear_of, load_of
from freecad.gearcad.properties import ensure_property, property_name
from freecad.gearcad.proxy import BuildOutput, Feature, ResultProperty
from freecad.gearcad.solids import shapes
from gearcad.analysis.check import check
from gearcad.drives import CompoundGear, Planetary
from gearcad.model.design import Design, as_part
from gearcad.model.strength.load import Load

PLANETARY_ROLES = ("sun", "planet", "ring")


class PlanetaryFeature(Feature):
    """A sun, its planets and a ring in mesh, with the shifts and tips that they need."""

    is_mesh = True
    result_properties: ClassVar = {
        "Ratio": ResultProperty(
            "Float", "The driver's speed over the output's.", "planetary.ratio"
        ),
        "PinRadius": ResultProperty(
            "Distance", "Of the planets' pins.", "planetary.center_distance"
        ),
        "Phasing": ResultProperty("String", "Of the planets' meshes.", "planetary.phasing"),
        "SunBacklash": ResultProperty(
            "Distance", "The least play at the sun.", "sun_mesh.backlash"
        ),
        "RingBacklash": ResultProperty(
            "Distance", "The least play at the ring.", "ring_mesh.backlash"
        ),
        "LeastRootSafety": ResultProperty(
            "Float", "Under the Torque; 0 if unknown.", "root_safety"
        ),
        "LeastFlankSafety": ResultProperty(
            "Float", "Under the Torque; 0 if unknown.", "flank_safety"
        ),
        "Efficiency": ResultProperty(
            "Float", "Of the teeth, at the Torque and Speed; 0 if unknown.", "planetary.efficiency"
        ),
    }

    def model_classes(self, obj: Any) -> tuple[type, ...]:
        return Planetary, Load

    def add_properties(self, obj: Any) -> None:
        for role in PLANETARY_ROLES:
            ensure_property(obj, "LinkGlobal", property_name(role), "Assembly", f"The {role}.")
        ensure_property(
            obj, "Angle", "PinionAngle", "Assembly", "Turns the driver, and with it the set."
        )

    def gear_objects(self, obj: Any) -> list[Any]:
        return [getattr(obj, property_name(role)) for role in PLANETARY_ROLES]

    def design(self, obj: Any) -> Design:
        gears: list[Any] = [gear_of(gear_object) for gear_object in self.gear_objects(obj)]
        stage = Planetary(*gears, **properties.read(obj, Planetary))
        return Design(stage, obj.Label, load_of(obj))

    def build(self, obj: Any) -> BuildOutput:
        output = build_mesh(obj)
        result: Any = output.figures
        least_safeties = {
            key: min(mesh.get(key) or 0.0 for mesh in result._meshes.values())
            for key in ("root_safety", "flank_safety")
        }
        return output._replace(figures=result | least_safeties)


class CompoundFeature(Feature):
    """Gears that are stacked on one axis as one solid."""

    result_properties: ClassVar = {
        "TotalLength": ResultProperty("Distance", "Along the axis.", "compound.total_length")
    }

    def add_properties(self, obj: Any) -> None:
        ensure_property(obj, "LinkListGlobal", "Gears", "Assembly", "From -Z to +Z.")
        ensure_property(
            obj, "FloatList", "Turns", "Assembly", "Each gear's angle about the axis, in degrees."
        )

    def gear_objects(self, obj: Any) -> list[Any]:
        return list(obj.Gears)

    def design(self, obj: Any) -> Design:
        gears = [gear_of(gear_object) for gear_object in obj.Gears]
        return Design(CompoundGear(gears, list(obj.Turns)), obj.Label)

    def build(self, obj: Any) -> BuildOutput:
        design = self.design(obj)
        result = check(design)
        solid = shapes.solid_of_stack(as_part(design, "a compound gear"), ends_first=True)
        notes = list(result.notes)
        for gear_object in obj.Gears:
            notes += body_gears.notes_on(gear_object, is_mesh=False)
        return BuildOutput(solid, result, result.warnings, notes)
