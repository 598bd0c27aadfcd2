"""What gears are made of, and what they carry."""
