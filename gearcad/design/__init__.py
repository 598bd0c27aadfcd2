"""Design files and templates."""
