"""A round-tipped pinion cutter that rolls inside a ring."""

import math

import numpy as np
from scipy.optimize import brentq

from sweeps.search import from_nearest, least, rounded


def shaper_clearance(rack, teeth, cutter_teeth, points, shift=0.0, helix_angle=0.0):
    """The clearance of points on a ring. `rack` holds the normal proportions.

    The cutter has the ring's `shift` (mm) and helix, so both roll on their reference circles.
    """
    helix = math.radians(helix_angle)
    module = rack.module / math.cos(helix)
    slope = math.tan(math.radians(rack.pressure_angle)) / math.cos(helix)
    ring_radius, radius = module * teeth / 2, module * cutter_teeth / 2
    base, tip = radius / math.hypot(1, slope), radius + shift + rack.dedendum * rack.module
    half = math.pi * module / 4 + shift * slope + rack.backlash / (2 * math.cos(helix))
    round_radius = rack.root_radius * rack.module

    def flank(r, angle):
        # Involutes of one base circle are parallel: a turn between two is a distance.
        roll = np.sqrt(np.maximum((r / base) ** 2 - 1, 0))
        unwound = roll - np.arctan(roll) - (slope - math.atan(slope))
        return base * (angle + unwound - half / radius)

    arm = tip - round_radius
    spoke = np.exp(1j * brentq(lambda angle: flank(arm, angle) + round_radius, -1e-9, 1))
    normals = spoke, spoke * np.exp(1j * math.asin(base / arm))

    x, y, z = np.transpose(points)

    def distance(bearing, z=z):
        own = np.arctan2(y, x) - z * math.tan(helix) / ring_radius
        seen = np.hypot(x, y) * np.exp(1j * bearing) - (ring_radius - radius)
        turn = (bearing - own) * teeth / cutter_teeth
        pitch = 2 * math.pi / cutter_teeth
        r, angle = np.abs(seen), from_nearest(np.angle(seen) - turn - pitch / 2, pitch)
        from_center = r * np.exp(1j * angle) - arm * spoke
        return rounded(r - tip, flank(r, angle), from_center, normals, round_radius)

    in_section, bearing = least(distance, -1.5, 1.5, samples=241)
    # A helix leans the surface, which brings it nearer than it is within the section.
    lean = (distance(bearing, z + 1e-6) - in_section) / 1e-6
    return in_section / np.hypot(1, lean)
