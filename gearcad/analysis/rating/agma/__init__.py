"""The rating by AGMA: 2101 for spur and helical teeth, and 6034 for a worm's bronze wheel."""
