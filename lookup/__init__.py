"""Answers for the public: lookups, the sheet, feeds and checks of quote files."""

import core.released_names  # noqa: F401
