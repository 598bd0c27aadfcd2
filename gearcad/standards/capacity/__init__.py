"""Load capacity beyond the stresses of ISO 6336: oil, scuffing, plastics, vibration, and AGMA."""
