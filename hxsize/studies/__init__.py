"""One question a module or folder. What they share is in `shared`, and every one calls the one solver."""
