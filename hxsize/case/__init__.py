"""What a user writes: its keys, its rules and its file."""
