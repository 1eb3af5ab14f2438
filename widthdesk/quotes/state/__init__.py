"""Following each series through a log: which quote stands, and until when."""
