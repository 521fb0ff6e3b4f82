"""A log's headers, units and cells, read into SI series."""
