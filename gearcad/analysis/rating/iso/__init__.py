"""ISO 6336 as a rating standard: its two ways to fail, and what it warns of and assumes."""
