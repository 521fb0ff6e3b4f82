"""The specification sheet: one page in the manner of TEMA's, for the engineer to sign and the vendor to quote from."""
