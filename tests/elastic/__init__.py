"""References for contact under load, which share no code with gearcad."""
