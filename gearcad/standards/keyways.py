"""Parallel keyways by shaft diameter (ISO/R 773, DIN 6885-1)."""

SMALLEST_BORE = 6.0

# Largest bore of the row, keyway width b, depth in the hub t2.
_ROWS = (
    (8, 2, 1.0), (10, 3, 1.4), (12, 4, 1.8), (17, 5, 2.3), (22, 6, 2.8), (30, 8, 3.3),
    (38, 10, 3.3), (44, 12, 3.3), (50, 14, 3.8), (58, 16, 4.3), (65, 18, 4.4), (75, 20, 4.9),
    (85, 22, 5.4), (95, 25, 5.4), (110, 28, 6.4), (130, 32, 7.4),
)  # fmt: skip

LARGEST_BORE = float(_ROWS[-1][0])


def standard_keyway(bore: float) -> tuple[float, float] | None:
    """Width and hub depth for a bore, or None outside the table. A 6 mm bore takes the first row."""
    if bore >= SMALLEST_BORE:
        for largest, width, depth in _ROWS:
            if bore <= largest:
                return float(width), depth
    return None
