"""Two half-spaces pressed together, on a grid of cells that each carry an even pressure.

The influence of a cell is Love's, and the search is Polonsky and Keer's conjugate gradients.
"""

import numpy as np
from scipy.fft import irfft2, rfft2


def _influence(counts, sizes):
    x, y = (
        np.fft.fftfreq(2 * n, 1 / (2 * n)) * size for n, size in zip(counts, sizes, strict=True)
    )

    def corner(a, b):
        return a * np.arcsinh(b / np.abs(a)) + b * np.arcsinh(a / np.abs(b))

    signs = [(i, j) for i in (-1, 1) for j in (-1, 1)]
    return sum(
        i * j * corner(x[:, None] + i * sizes[0] / 2, y + j * sizes[1] / 2) for i, j in signs
    )


def pressure(gap, sizes, force, modulus):
    """On each cell of `gap`, whose `sizes` are those along its two axes."""
    spectrum = rfft2(_influence(gap.shape, sizes)) / (np.pi * modulus)
    padded, total = [2 * n for n in gap.shape], force / np.prod(sizes)

    def sinking(loads):
        return irfft2(rfft2(loads, padded) * spectrum, padded)[: gap.shape[0], : gap.shape[1]]

    p, way, last = np.full(gap.shape, total / gap.size), 0.0, np.inf
    for _ in range(2000):
        on, left = p > 0, gap + sinking(p)
        left -= left[on].mean()
        norm = np.sum(left[on] ** 2)
        way = on * (left + norm / last * way)
        answer = sinking(way)
        step = np.sum(left * way) / np.sum((answer - answer[on].mean()) * way)
        new = np.maximum(p - step * way, 0.0)
        overlaps = (new == 0) & (left < 0)
        new[overlaps] = -step * left[overlaps]
        new *= total / new.sum()
        p, change, last = new, np.abs(new - p).sum() / total, np.inf if overlaps.any() else norm
        if change < 1e-6:
            return p
    raise AssertionError("the half-space solver did not converge")
