"""Reading columns of text as prices, times, symbols and words, once for each distinct value."""
