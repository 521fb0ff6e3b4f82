"""One question a module, each with its result type. Every study calls the one solver."""
