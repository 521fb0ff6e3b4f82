"""The machinery that several studies use."""
