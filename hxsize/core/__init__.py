"""The one solver: SI arrays in, SI arrays out. No Pint and no files."""
