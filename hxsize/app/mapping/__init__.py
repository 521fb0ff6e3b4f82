"""Guesses what the columns of a dropped log are. A guess is only shown, and counts once the user has accepted it."""
