"""Results for people: the terminal, plots, the HTML page and table files. There is no physics here."""
