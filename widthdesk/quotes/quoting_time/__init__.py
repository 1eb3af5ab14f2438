"""The report of quoting time: for how long each member quoted within the limit."""
