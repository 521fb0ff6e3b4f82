"""Each form of stream, turned into a feed: one a module."""
