"""Heat balances with frozen coefficients, and root finders. They know nothing of the unit."""
