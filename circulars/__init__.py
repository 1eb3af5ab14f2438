"""What the exchange publishes: circulars and their drafts, classes, roots and closures."""

import core.released_names  # noqa: F401
