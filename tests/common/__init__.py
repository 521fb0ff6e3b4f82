"""The common checks: what must be true of every capability, in every study."""
