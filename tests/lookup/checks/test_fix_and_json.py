import json

import pytest

from tests.lookup.checks.test_uploads import sent
from tests.widthdesk.tablefiles.fix_logs import MASS_QUOTE

pytestmark = pytest.mark.django_db

CHAIN = {"date": "2013-02-01", "49": "MM1", "IBM": {"puts": [{"strike": 195, "bid": 3.43, "ask": 4.24}]}}


@pytest.mark.parametrize("data", [MASS_QUOTE, json.dumps(CHAIN)], ids=["fix", "json"])
def test_an_upload_is_checked_and_keeps_its_sender(client, data):
    url = sent(client, data, phase="opening", keep="49")
    assert client.get(url).status_code == 200
    assert b"put,195.00,3.43,4.24,0.81,0.80,too_wide,RG13-018,MM1" in client.get(url + "result/").getvalue()
