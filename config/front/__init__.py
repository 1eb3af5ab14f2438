"""The ASGI front between `serve`'s clients and Django. docs/serving.md describes it."""
