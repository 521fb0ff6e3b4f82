"""A case, or a log's rows, turned into the solver's arrays."""
