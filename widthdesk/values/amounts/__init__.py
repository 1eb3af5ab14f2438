"""Amounts: how much a table's cell or a term of relief allows. There is a class for each kind."""
