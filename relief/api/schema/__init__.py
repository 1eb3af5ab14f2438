"""The relief routes' shapes, for the OpenAPI schema. relief.content does the reading."""
