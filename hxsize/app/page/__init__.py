"""What the page asks of the server. These routes are not public."""
