"""Brute-force references for the solids. Nothing here imports gearcad.

A cutter is a signed distance, negative inside it. The least of that distance over the cutter's
whole motion is a point's *clearance*: zero on the cut surface, positive in the material that is
left, negative in what was removed. No equation of meshing is used.

Points are (n, 3) arrays in the gear's frame. Lengths are millimetres and angles degrees.
"""
