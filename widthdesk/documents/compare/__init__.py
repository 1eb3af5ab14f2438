"""What differs between two circulars, in words and as places to mark."""
