"""A round tool fed along a path: a hob without its lead angle and its feed marks."""

import numpy as np
from scipy.spatial import cKDTree

from sweeps.racks import rolled


def disc_clearance(cutter, teeth, points, path, tool_radius):
    """The tool is the cutter's section revolved, with its reference line at `tool_radius`.

    `path` is an (n, 2) array of the tool's axial position and centre distance, and the tool moves
    straight between its rows. The nearer its axis, the deeper it cuts, so at each roll angle the
    nearest point of the path is the one that counts.
    """
    path = np.asarray(path, float)
    corners, tree = path[:, 0] + 1j * path[:, 1], cKDTree(path)

    def height_of(x, z):
        x, z = np.broadcast_arrays(x, z)
        nearest = tree.query(np.stack([z, x], axis=-1))[1]
        distances = []
        for first in (np.maximum(nearest - 1, 0), np.minimum(nearest, len(path) - 2)):
            move, point = corners[first + 1] - corners[first], z + 1j * x - corners[first]
            distances.append(np.abs(point - move * np.clip((point / move).real, 0, 1)))
        return tool_radius - np.minimum(*distances)

    return rolled(cutter, teeth, points, height_of)


def arc_path(reference_radius, sphere_radius, tool_radius, form, half_angle, count=241):
    """The path that keeps the tool's reference line on an arc of `sphere_radius`."""
    outward = 1 if form == "convex" else -1
    arm = sphere_radius + outward * tool_radius
    angles = np.radians(np.linspace(-half_angle, half_angle, count))
    distance = reference_radius + tool_radius - outward * arm * (1 - np.cos(angles))
    return np.column_stack([arm * np.sin(angles), distance])
