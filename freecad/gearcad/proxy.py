"""The base class of the proxies of gears, pairs, sets and contact patterns.

A scripted FreeCAD object has two halves. The document object, called `obj` throughout this package,
holds the properties and the shape. Its proxy is a Python object whose methods FreeCAD calls by name:
`execute`, `onChanged` and the others in camel case.
"""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

import FreeCAD

from freecad.gearcad import bodies, editor, properties, views
from freecad.gearcad.properties import HIDDEN, OUTPUT, READ_ONLY, ensure_property
from freecad.gearcad.solids import elements
from gearcad.analysis.verdict import in_words, runs
from gearcad.model.design import Design
from gearcad.model.errors import DesignError
from gearcad.model.warnings import DesignWarning

FORMAT_VERSION = 3
_ATTACHMENT_EXTENSION = "Part::AttachExtensionPython"
_VERDICT_PROPERTIES = (
    ("String", "Verdict", "Whether it works."),
    ("Bool", "Runs", "The verdict, for scripts."),
    ("StringList", "Warnings", "What needs a look."),
    ("StringList", "Notes", "What was solved or changed."),
)


class ResultProperty(NamedTuple):
    """A read-only property that shows one figure of a result."""

    property_type: str  # FreeCAD's name, without "App::Property"
    tooltip: str
    path: str  # the dotted keys of the figure in `BuildOutput.figures`


class BuildOutput(NamedTuple):
    """What one recompute of an object produces."""

    shape: Any
    figures: Mapping[str, Any]
    warnings: Sequence[DesignWarning]
    notes: Sequence[str] = ()


class Feature(views.StyledProxy):
    """A proxy that turns an object's properties into a shape, figures and a verdict.

    All that is saved lies in the properties. A subclass supplies `build` and `result_properties`,
    and says what its inputs are with `model_classes`, `add_properties` and `gear_objects`.
    """

    result_properties: ClassVar[dict[str, ResultProperty]]
    is_mesh: ClassVar[bool] = False  # true of gears in mesh, which PinionAngle turns
    is_attachable: ClassVar[bool] = True
    # The warnings of the last recompute with their cures, which a document does not store.
    warnings: Sequence[DesignWarning] | None = None
    _is_ready = False  # false while properties are added or restored
    _needs_element_names = False  # true of a stored shape that has no element map

    def __init__(self, obj: Any, kind: str) -> None:
        ensure_property(obj, "String", "Kind", "Base", "What this object is.", READ_ONLY)
        tooltip = "The layout of its properties."
        ensure_property(obj, "Integer", "FormatVersion", "Base", tooltip, READ_ONLY | HIDDEN)
        obj.Kind = kind
        obj.FormatVersion = FORMAT_VERSION
        obj.Proxy = self
        self.onDocumentRestored(obj)

    def model_classes(self, obj: Any) -> tuple[type, ...]:
        """Return the core's classes, such as SpurGear or Load, whose keys are its properties."""
        return ()

    def add_properties(self, obj: Any) -> None:
        """Add the input properties that are not keys of a model class, such as links."""

    def gear_objects(self, obj: Any) -> list[Any]:
        """Return the objects of the gears that it is made of, in the order of their roles."""
        return []

    def design(self, obj: Any) -> Design:
        """Return the design that the object describes, named by its label."""
        raise NotImplementedError

    def build(self, obj: Any) -> BuildOutput:
        """Compute the object's shape and results, or raise a DesignError."""
        raise NotImplementedError

    def onDocumentRestored(self, obj: Any) -> None:
        """Add every property that the object lacks, whether it is new or from an older document."""
        if obj.FormatVersion > FORMAT_VERSION:
            return
        self._is_ready = False
        if self.is_attachable and not obj.hasExtension(_ATTACHMENT_EXTENSION):
            obj.addExtension(_ATTACHMENT_EXTENSION)
        for model_class in self.model_classes(obj):
            properties.add_key_properties(obj, model_class)
        self.add_properties(obj)
        flags = READ_ONLY | OUTPUT
        for name, result in self.result_properties.items():
            ensure_property(obj, result.property_type, name, "Results", result.tooltip, flags)
        for property_type, name, tooltip in _VERDICT_PROPERTIES:
            ensure_property(obj, property_type, name, "Results", tooltip, flags)
        if obj.FormatVersion < FORMAT_VERSION:
            obj.FormatVersion = FORMAT_VERSION
        self.arrange_editor(obj)
        self.apply_style(obj)
        self._needs_element_names = self.is_attachable and elements.lacks_names(obj.Shape)
        self._is_ready = True

    def arrange_editor(self, obj: Any) -> None:
        """Put the main keys first in the property editor, and hide those that do not apply."""
        meshes = filter(is_mesh_object, (obj, *obj.InList))
        is_loaded = any(
            getattr(mesh, name, 0) for mesh in meshes for name in ("Torque", "Power", "Spectrum")
        )
        editor.arrange(obj, self.model_classes(obj), is_loaded)

    def onBeforeChange(self, obj: Any, name: str) -> None:
        """Name a stored shape's elements before the first edit renumbers them.

        The recompute lets each sketch or chamfer that refers to an element take up its name.
        """
        document = obj.Document
        is_busy = document is None or document.Recomputing or document.Transacting
        if self._needs_element_names and self._is_key_property(obj, name) and not is_busy:
            self._needs_element_names = False
            for dependent in (obj, *obj.InListRecursive):
                dependent.touch()
            document.recompute()

    def onChanged(self, obj: Any, name: str) -> None:
        super().onChanged(obj, name)
        if not self._is_key_property(obj, name):
            return
        if not obj.Document.Transacting:  # undo and redo restore the related properties themselves
            for model_class in self.model_classes(obj):
                properties.follow_edit(obj, model_class, name)
        self.arrange_editor(obj)

    def _is_key_property(self, obj: Any, name: str) -> bool:
        return self._is_ready and any(
            name in properties.property_names(model_class)
            for model_class in self.model_classes(obj)
        )

    def execute(self, obj: Any) -> None:
        """Recompute the object. An exception marks it as in error, and leaves its last shape."""
        if obj.FormatVersion > FORMAT_VERSION:
            raise DesignError(
                "a later gearcad saved this object. Upgrade gearcad to change it.", code="file"
            )
        for model_class in self.model_classes(obj):
            properties.follow_expressions(obj, model_class)
        if self.is_attachable:
            obj.positionBySupport()
        try:
            output = self.build(obj)
        except DesignError as error:
            # FreeCAD prints the traceback, so a fresh error keeps the core's frames out of it.
            raise DesignError(str(error), key=error.key, role=error.role, code=error.code) from None
        if bodies.is_body_feature(obj):
            obj.Shape = bodies.fuse_with_base(obj, output.shape)
        else:
            obj.Shape = output.shape
        self._needs_element_names = False
        self._show_figures(obj, output.figures)
        self._show_verdict(obj, output)
        for gear_object in self.gear_objects(obj):
            gear_object.Proxy.arrange_editor(gear_object)
            views.refresh_icon(gear_object)

    def reports_warnings(self, obj: Any) -> bool:
        """Say whether its warnings count. A gear in mesh leaves that to its pair, which may shift it."""
        return not any(map(is_mesh_object, obj.InList))

    def show_failure(self, obj: Any, failed: Any) -> None:
        """Replace the verdict on the last good shape. `failed` is `obj` or an object that it needs."""
        cause = failed.getStatusString()
        if failed is not obj:
            cause = f"{failed.Label} is in error: {cause}"
        verdict = f"This cannot be built: {cause}"
        self.warnings = []
        if hasattr(obj, "Verdict") and obj.Verdict != verdict:  # a later format may have none
            obj.Verdict = verdict
            obj.Runs = False
            obj.Warnings = [cause]
            obj.Notes = []

    def _show_figures(self, obj: Any, figures: Mapping[str, Any]) -> None:
        """Fill the result properties, and hide those that have no figure."""
        for name, result in self.result_properties.items():
            value: Any = figures
            for key in result.path.split("."):
                value = value and value.get(key)
            if obj.getGroupOfProperty(name) == "Results":  # a worm's PitchDiameter is an input
                setattr(obj, name, 0 if value is None else value)
                editor.set_visible(obj, name, value is not None)

    def _show_verdict(self, obj: Any, output: BuildOutput) -> None:
        """Fill the verdict's properties, and print each new warning in the report view."""
        messages = [warning.message for warning in output.warnings]
        if self.reports_warnings(obj):
            for message in messages:
                if message not in obj.Warnings:
                    FreeCAD.Console.PrintWarning(f"{obj.Label}: {message}\n")
        self.warnings = output.warnings
        _, sentence = in_words(output.warnings, self.is_mesh or self.shows_contact)
        obj.Verdict = sentence
        obj.Runs = runs(output.warnings)
        obj.Warnings = messages
        obj.Notes = list(output.notes)


def has_proxy(obj: Any, proxy_class: type) -> bool:
    """Say whether an object, which may be None, has a proxy of this class."""
    return isinstance(getattr(obj, "Proxy", None), proxy_class)


def is_mesh_object(obj: Any) -> bool:
    """Say whether an object is a pair or a planetary set."""
    return has_proxy(obj, Feature) and obj.Proxy.is_mesh


class _FailureObserver:
    """A document observer that takes back the verdict of each object that a recompute left unbuilt.

    `execute` cannot do that, since FreeCAD skips it if an expression or a linked object fails.
    """

    def slotRecomputedDocument(self, document: Any) -> None:
        for obj in document.Objects:
            self.slotRecomputedObject(obj)

    def slotRecomputedObject(self, recomputed: Any) -> None:
        if recomputed.isValid():
            return
        for obj in (recomputed, *recomputed.InListRecursive):
            if has_proxy(obj, Feature):
                obj.Proxy.show_failure(obj, recomputed if obj.isValid() else obj)


FreeCAD.addDocumentObserver(_FailureObserver())
