"""The forms that a stream can take: one a module, each with its input and its film."""
