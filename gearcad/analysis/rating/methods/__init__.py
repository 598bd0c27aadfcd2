"""The stresses of each kind of mesh and the limits of each material, in the terms of ISO 6336."""
