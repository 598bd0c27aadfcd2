"""The `gearcad` command: its subcommands, and the exit status for each way of failing."""

import functools
import gc
import io
import os
import sys
import warnings
from collections.abc import Callable
from typing import Annotated, Any

import typer

from gearcad import __version__
from gearcad.cli import commands, display, identify, spelling, strength, studies
from gearcad.model.errors import DesignError

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"gearcad {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """The gear a real cutter would make, and how it will mesh. Try: gearcad build spherical-pair"""


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Status 2 for bad input and 1 for anything else, with a message in place of a traceback."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda text, *_, **__: display.say(str(text), "note", True)
                command(**arguments)
        except BrokenPipeError:
            raise
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("GEARCAD_DEBUG"):
                raise
            display.say(_explanation(error), "error", errors=True)
            raise typer.Exit(2 if isinstance(error, DesignError) else 1) from None

    return run


def _explanation(error: BaseException) -> str:
    if isinstance(error, DesignError | OSError):
        return str(error)
    if isinstance(error, KeyboardInterrupt):
        return "interrupted. No file was left half written."
    if isinstance(error, ImportError):
        if error.name == "cadquery":  # explained where it was loaded
            return str(error)
        return f"{error}. A package is missing or damaged: `pip check` names it. Install it again."
    return (
        f"gearcad failed with {type(error).__name__}: {error}. This is a fault in gearcad;"
        " GEARCAD_DEBUG=1 shows where."
    )


for _command in (
    commands.build,
    commands.check,
    commands.contact,
    strength.rate,
    strength.size,
    identify.identify,
    studies.study,
    commands.templates,
    commands.new,
):
    app.command(_command.__name__)(_guarded(_command))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy terminal lacks some characters
            stream.reconfigure(errors=spelling.ERROR_HANDLER)
    # The CAD kernel's bindings are so many objects that searching them for garbage is slow.
    gc.set_threshold(200_000)
    try:
        # Typer builds a validator for each option of each command, which takes longer than a check.
        named = [own for own in app.registered_commands if [own.name] == sys.argv[1:2]]
        app.registered_commands = named or app.registered_commands
        app(prog_name="gearcad")
    finally:
        gc.freeze()
