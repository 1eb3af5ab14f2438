"""The pages and API routes for uploads."""
