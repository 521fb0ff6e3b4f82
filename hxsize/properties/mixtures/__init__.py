"""Mixtures of gases, and of organic liquids."""
