"""From a cutter and its motion to points, spline patches and a kernel-free body."""
