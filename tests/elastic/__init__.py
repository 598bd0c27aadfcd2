"""References for contact under load. `elements` and `half_space` share no code with gearcad."""
