"""The unit itself: its metal, its channels, its insulation and surroundings, and the grid along it."""
