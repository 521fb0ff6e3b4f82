"""Mixtures of gases, and of liquids that mix nearly ideally."""
