"""From what people decided to what should hold, and to the facts that make it so."""
