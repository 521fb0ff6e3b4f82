"""Converges an exchanger, refines its grid, and finds the length or fouling for a duty."""
