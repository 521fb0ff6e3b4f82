"""Every key of a case, with its reader, default and meaning."""
