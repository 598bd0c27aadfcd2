"""What the user asks for: frozen descriptions of gears, pairs and loads."""
