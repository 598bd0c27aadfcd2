"""From a ratio and a load to spur or helical pairs that carry it."""
