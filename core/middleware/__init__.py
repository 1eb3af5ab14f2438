"""What requests pass through. config.settings says which of it the API gets."""
