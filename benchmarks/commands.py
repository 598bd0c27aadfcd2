"""Whole commands, each beside the import that it cannot do without."""

import sys
import tempfile
from functools import partial

from timing import heading, output, row, side_by_side

COMMANDS = (
    ("numpy", "check spur", 30),
    ("cadquery", "build spherical-pair", 9),
    ("cadquery", "build misaligned-pair", 5),
)

if __name__ == "__main__":
    heading("Command", "Time", "Beside", "Its time", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        python = partial(output, sys.executable, cwd=folder)
        for library, line, rounds in COMMANDS:
            bare, ours = side_by_side(
                partial(python, "-c", f"import {library}"),
                partial(python, "-m", "gearcad", *line.split()),
                rounds=rounds,
            )
            row(
                f"`gearcad {line}`",
                f"{ours:.2f} s",
                f"`import {library}`",
                f"{bare:.2f} s",
                f"{ours / bare:.2f}",
            )
