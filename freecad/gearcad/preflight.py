"""Imported ahead of the core, so that a saved document names a missing library as a script does."""

from freecad.gearcad.requirements import require

require()
