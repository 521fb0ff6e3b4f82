"""What is read off a solution: figures, pressure drops, findings and the profile."""
