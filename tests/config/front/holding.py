"""The front, where a request with `X-Hold: PATH` keeps its thread for as long as that file exists."""

import os
import time

from config.asgi import application

django = application.django


def held(environ, start_response):
    while os.path.exists(environ.get("HTTP_X_HOLD", "")):  # noqa: PTH110
        time.sleep(0.05)
    return django(environ, start_response)


application.django = held
