"""What can lie beyond the tube's wall: one form a module, each with its input and its equations."""
