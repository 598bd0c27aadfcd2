"""Handbook formulas and tables on plain numbers: millimetres and radians."""
