"""Other exchanges and their circulars. The `exchange_desk` fixture sets them up through the API."""

from circulars.publishing import record_circular
from core.actors import Machine
from core.changes import changing
from core.models import Exchange
from core.rulebooks import current_rulebook
from relief.models.change_log import change_log
from widthdesk.documents.read import read_document
from widthdesk.replay.proposals import circular_facts

NEW_YORK = "America/New_York"
EVERY_PHASE = ["opening", "open_outcry", "electronic", "reopening"]
QUOTED = ["opening", "electronic"]


def flat_circular(exchange, width="5", **fields):
    """MIAX's standing rule: one width, at the opening and intraday."""
    table = {"phases": {"A": QUOTED}, "columns": [{"default": True, "rows": {"A": {"width": width}}}]}
    return {
        "exchange": exchange,
        "number": "BASE-1",
        "chain": "widths",
        "issued": "2026-01-02",
        "relief_rule": "Rule 603(b)(4)",
        "underlying_exception": False,
        "tables": {"width": table},
    } | fields


def tiered_circular(exchange, **fields):
    """Nasdaq ISE's: tiers at the opening and at a reopening, $5 intraday, and no limit for LEAPS."""
    edges = [("2", "0.75"), ("5", "1.20"), ("10", "1.50"), ("20", "2.40")]
    tiers = [*({"below": edge, "width": width} for edge, width in edges), {"width": "3"}]
    table = {
        "phases": {"Open": ["opening", "reopening"], "Day": ["electronic"]},
        "columns": [
            {"default": True, "rows": {"Open": {"tiers": tiers}, "Day": {"width": "5"}}},
            {"leaps": True, "rows": {"Open": {"no_limit": True}, "Day": {"no_limit": True}}},
        ],
    }
    return flat_circular(exchange, relief_rule="Options 2, Section 4", tables={"width": table}) | fields


def percent_circular(exchange, *other_columns, percent="100", **fields):
    """Cboe's APR of 2019: 100% of the midpoint, kept between $5 and $10. Its OEPW is made up."""
    apr = {"default": True, "rows": {"all": {"percent": percent, "min": "5", "max": "10"}}}
    oepw = {"default": True, "rows": {"all": {"width": "2"}}}
    return {
        "format": 3,
        "exchange": exchange,
        "number": "BAND-1",
        "chain": "bands",
        "issued": "2026-01-02",
        "tables": {"apr": {"columns": [apr, *other_columns]}, "oepw": {"columns": [oepw]}},
    } | fields


def notice(exchange, number, *entries, **fields):
    issued = entries[0]["starts"]
    data = {"exchange": exchange, "number": number, "chain": "notices", "issued": issued}
    return data | {"relief": list(entries)} | fields


# What MIAX granted on January 27 and March 3, 2026.
AGX_AT_20 = {
    "classes": ["AGQ", "AGX", "JNUG", "NUGT"],
    "starts": "2026-01-28",
    "through": "2026-03-31",
    "terms": [{"phases": QUOTED, "width": "20"}],
}
STORMY_DAY = {
    "all_classes": True,
    "starts": "2026-03-03",
    "through": "2026-03-03",
    "terms": [{"phases": QUOTED, "multiple": "2", "stacks": True}],
}


def put_on_file(*circulars):
    """Adds New York exchanges with these as their first circulars, far quicker than their desks would."""
    documents = [read_document({"format": 2} | data) for data in circulars]
    with changing(Machine.SYSTEM) as change:
        for document in documents:
            code = document.exchange
            Exchange.objects.create(code=code, name=f"{code} Options", time_zone=NEW_YORK, **change.stamp())
    rulebook = current_rulebook()
    with changing(Machine.SYSTEM) as change:
        for document in documents:
            book = rulebook.on(document.exchange)
            record_circular(
                change, book, circular_facts(book, change_log(book), document, change.stamp()["recorded_at"])
            )


class ExchangeDesk:
    """A clerk who writes and an approver who approves. Each method gives the API's last answer."""

    def __init__(self, clerk, approver):
        self.clerk, self.approver = clerk, approver

    def post(self, client, route, body):
        response = client.post(f"/api/v1/{route}", body, format="json")
        assert response.status_code in (200, 201), response.text
        return response.json()

    def add(self, code, time_zone=NEW_YORK):
        return self.post(
            self.clerk, "exchanges/", {"code": code, "name": f"{code} Options", "time_zone": time_zone}
        )

    def draft(self, data):
        return self.post(self.clerk, "circulars/", data)

    def publish(self, data):
        draft = self.draft(data)
        route = f"circulars/{draft['number']}/approve/?exchange={draft['exchange']}"
        return self.post(self.approver, route, {"version": draft["version"]})

    def request(self, **fields):
        return self.post(self.clerk, "relief/", {"explanation": "Volatile markets"} | fields)

    def grant(self, **fields):
        return self.post(self.approver, f"relief/{self.request(**fields)['id']}/approve/", {"version": 1})

    def miax(self):
        """MIAX and EMERALD, with their $5 tables and MIAX's two notices, which cover both."""
        for code in ("MIAX", "EMERALD"):
            self.add(code)
            self.publish(flat_circular(code))
        both = {"exchanges": ["MIAX", "EMERALD"]}
        self.publish(notice("MIAX", "2026-07", AGX_AT_20 | both))
        self.publish(notice("MIAX", "2026-03-03", STORMY_DAY | both))

    def ise(self):
        self.add("ISE")
        self.publish(tiered_circular("ISE"))
