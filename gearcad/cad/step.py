"""STEP and BREP files, as bytes."""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import cadquery as cq
from cadquery.occ_impl.assembly import toCAF
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_StepModelType, STEPControl_Writer

_NAME = "gearcad_name"  # stands in for the user's text, which the kernel would not escape


def part_step(shape: cq.Solid, name: str) -> bytes:
    writer = STEPControl_Writer()
    with _settings([shape]):
        # No graph of the entities: making one takes a time that grows as the square of the teeth.
        writer.Transfer(shape.wrapped, STEPControl_StepModelType.STEPControl_AsIs, False)
        text = _text(writer)
    return _named(re.sub(r"'Open CASCADE STEP translator [^']*'", f"'{_NAME}'", text), name)


def assembly_step(assembly: cq.Assembly, name: str) -> bytes:
    root = cq.Assembly(name=_NAME)
    for child in assembly.children:
        root.add(child)
    writer = STEPCAFControl_Writer()
    with _settings(child.obj for child in assembly.children if isinstance(child.obj, cq.Shape)):
        writer.Transfer(toCAF(root, True)[1], STEPControl_StepModelType.STEPControl_AsIs)
        return _named(_text(writer.ChangeWriter()), name)


def brep(shape: cq.Shape) -> bytes:
    stream = io.BytesIO()
    shape.exportBrep(stream)
    return stream.getvalue()


def _needs_pcurves(shape: cq.Shape) -> bool:
    """Readers project edges onto faces well, but for a spline on a cylinder or a cone."""
    return any(
        edge.geomType() == "BSPLINE"
        for face in shape.Faces()
        if face.geomType() in ("CYLINDER", "CONE")
        for edge in face.Edges()
    )


@contextmanager
def _settings(shapes: Iterable[cq.Shape]) -> Iterator[None]:
    """The kernel's global settings for one file, with its chatter on standard output switched off."""
    wanted = {
        "write.surfacecurve.mode": "On" if any(map(_needs_pcurves, shapes)) else "Off",
        "write.step.unit": "MM",
        "xstep.cascade.unit": "MM",
    }
    before = {key: Interface_Static.CVal_s(key) for key in wanted}
    messenger = Message.DefaultMessenger_s()
    printers = list(messenger.Printers())
    try:
        for printer in printers:
            messenger.RemovePrinter(printer)
        for key, value in wanted.items():
            Interface_Static.SetCVal_s(key, value)
        yield
    finally:
        for key, value in before.items():
            Interface_Static.SetCVal_s(key, value)
        for printer in printers:
            messenger.AddPrinter(printer)


def _text(writer: STEPControl_Writer) -> str:
    stream = io.BytesIO()
    if writer.WriteStream(stream) != IFSelect_ReturnStatus.IFSelect_RetDone:
        raise OSError("the CAD kernel could not translate the solid to STEP")
    return _compact(stream.getvalue().decode("ascii"))


def _compact(text: str) -> str:
    """One line for each entity, and one entity for each point. That saves about a quarter."""
    firsts: dict[str, str] = {}
    aliases, kept = {}, []
    for line in re.sub(r"\n +", "", text).split("\n"):
        name, _, entity = line.partition(" = ")
        if entity.startswith("CARTESIAN_POINT") and firsts.setdefault(entity, name) != name:
            aliases[name] = firsts[entity]
        else:
            kept.append(f"{name}={entity}" if entity else line)
    parts = re.split(r"(#\d+)", "\n".join(kept))
    return "".join(map(aliases.get, parts, parts))


def _named(text: str, name: str) -> bytes:
    """Put the name in, escaped as ISO 10303-21 asks."""

    def escaped(character: str) -> str:
        if character in "'\\":
            return 2 * character
        if " " <= character <= "~":
            return character
        code = ord(character)
        return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"

    return text.replace(_NAME, "".join(map(escaped, name))).encode("ascii")
