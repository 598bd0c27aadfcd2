"""The verdict and the figures that decide it, for the page, the terminal and a notebook."""
