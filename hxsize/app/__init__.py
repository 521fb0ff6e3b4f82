"""The browser's door: a local server, its page, and the public HTTP interface. It holds no physics."""
