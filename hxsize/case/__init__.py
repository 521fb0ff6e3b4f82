"""The case: its keys, its rules, its file, and how it becomes the solver's plain input."""
