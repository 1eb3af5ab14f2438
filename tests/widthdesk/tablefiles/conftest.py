from tests.widthdesk.quotes.conftest import book  # noqa: F401
