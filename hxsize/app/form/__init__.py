"""The case as a form: its fields, their hints, and the text that each holds."""
