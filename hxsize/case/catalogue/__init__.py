"""The standard pipes and materials."""
