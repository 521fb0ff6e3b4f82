"""The solver. `solve` lists its stages in order, and each stage is a module."""
