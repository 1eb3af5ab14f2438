from contextlib import ExitStack, closing

import pytest

from tests.config.front.clients import Clients


@pytest.fixture
def serve(site, settings):
    """Starts the web server, and gives its clients."""
    site.environment |= {
        "WIDTHDESK_UPLOAD_DIR": str(settings.WIDTHDESK_UPLOAD_DIR),
        "WIDTHDESK_SECRET_KEY": settings.SECRET_KEY,
    }
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(closing(Clients(site.web(**options))))
    assert not any("Traceback" in process.output for process in site.processes)
