"""Benchmarks, generators and long runs. pytest collects nothing here; each is run with `python -m`."""
