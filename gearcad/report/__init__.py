"""Plots, the HTML report and the data sheet."""
