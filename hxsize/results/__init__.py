"""What the studies return: typed figures, notices and JSON. Nothing here solves."""
