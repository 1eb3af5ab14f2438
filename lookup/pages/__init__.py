"""What the public pages show, worked out for their templates."""
