"""How the cost of a change to a list grows with its history and with its size."""
