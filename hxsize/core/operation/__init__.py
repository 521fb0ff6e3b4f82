"""Whatever calls the solver again and again: the steam valve, the searches, and the second ratings."""
