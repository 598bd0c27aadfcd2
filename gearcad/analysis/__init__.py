"""Checks, contact, load and studies, on the surfaces that the solids are made from."""
