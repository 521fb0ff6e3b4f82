"""Pure liquids from the `thermo` package, and how their sources are weighed against each other."""
