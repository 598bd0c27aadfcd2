"""The table from format to writer, and `export`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from gearcad.analysis.contact import Contact
from gearcad.model.design import Subject, as_design, as_gear
from gearcad.model.errors import DesignError, suggestion
from gearcad.model.files import FilePath, write_files
from gearcad.output import writers
from gearcad.output.job import Job, Options


@dataclass(frozen=True)
class Format:
    """`part` and `whole` are the file names that a build gives to each gear and to the design."""

    write: Callable[..., bytes]
    part: str | None = None
    whole: str | None = None
    takes_pair: bool = False
    options: tuple[str, ...] = ()


FORMATS = {
    "step": Format(writers.step, "{}.step", "assembly.step", takes_pair=True),
    "stl": Format(writers.stl, "{}.stl", takes_pair=True, options=("tolerance",)),
    "brep": Format(writers.brep, "{}.brep", takes_pair=True),
    "png": Format(writers.png, whole="picture.png", takes_pair=True),
    "html": Format(writers.html, whole="report.html", takes_pair=True, options=("cross_check",)),
}
_ALIASES = {"stp": "step", "brp": "brep", "htm": "html"}


def format_name(text: str) -> str:
    name = text.strip().lstrip(".").lower()
    name = _ALIASES.get(name, name)
    if name not in FORMATS:
        raise DesignError(f"format cannot be {text!r}. {suggestion(name, FORMATS)}")
    return name


def require_all_used(job: Job, names: Iterable[str]) -> None:
    """Refuse an option that none of the formats would read."""
    for option in sorted(job.options.used().difference(*(FORMATS[name].options for name in names))):
        takers = " or ".join(name for name, entry in FORMATS.items() if option in entry.options)
        raise DesignError(f"{option} shapes {takers} files only. Ask for one of those, or drop it.")
    if job.options.cross_check and not job.is_drive:
        raise DesignError("cross_check needs two gears in mesh. Add the second gear, or drop it.")


def export(
    subject: Subject | Contact,
    path: FilePath,
    *,
    format: str | None = None,
    **options: float | None,
) -> Path:
    """Write one file, whole or not at all. Its suffix picks the format, unless `format` does.

    A pair is written in mesh. The result of `contact` is written as a CSV of its path. `options`
    are those of `build`.
    """
    target = Path(path)
    if isinstance(subject, Contact):
        if target.suffix.lower() != ".csv" or format or options:
            raise DesignError(
                "a contact result is written as CSV, with no options. End path in .csv."
            )
        write_files({target: writers.path_csv(subject)})
        return target
    if format is None and not target.suffix:
        raise DesignError(f"path {target.name!r} has no suffix. Add one, such as .step or .stl.")
    name = format_name(format or target.suffix)
    job, entry = Job(as_design(subject), Options(**options)), FORMATS[name]  # type: ignore[arg-type]
    require_all_used(job, [name])
    if not entry.takes_pair:
        as_gear(subject, f"a {name} file")
    write_files({target: entry.write(job, None if job.is_drive else "gear")})
    return target
