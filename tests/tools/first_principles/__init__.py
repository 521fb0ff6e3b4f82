"""Laminar flow from the energy and momentum equations, with no correlation: the evidence for `auto`'s computed fits.

    python -m tests.tools.first_principles [CASES [SOLUTIONS.json]]

There is no buoyancy, inertia or axial conduction, so the velocity follows the local viscosity at once. Nothing but
`cases` imports hxsize. All values are SI.
"""
