"""What a unit must do: its aims, its limits and its hazards. Each is declared once, and nothing else judges a unit."""
