"""What receiving mail costs, through the real `receive`."""
