"""Fetches the lookup page, its styles and scripts, and a lookup from a server on the given local port."""

import re
import sys

import urllib3


def fetch(path: str) -> urllib3.BaseHTTPResponse:
    patience = urllib3.Retry(total=120, backoff_factor=0.5, backoff_max=1)
    response = urllib3.request("GET", f"http://127.0.0.1:{sys.argv[1]}{path}", retries=patience, timeout=60)
    assert response.status == 200, f"{path} gave {response.status}"
    return response


page = fetch("/?q=KYAK+1.50&at=2013-02-01").data.decode()
assert re.findall(r'class="figure[^>]*>([^<]+)', page) == ["$1.00", "$0.50", "$5.00"], page
types = {fetch(path).headers["Content-Type"].split(";")[0] for path in re.findall(r'"(/static/[^"]+)"', page)}
assert {"text/css", "text/javascript"} <= types, types
assert fetch("/api/v1/width/?symbol=KYAK&bid=1.50&phase=opening&at=2013-02-01").json()["max_width"] == "1.00"
