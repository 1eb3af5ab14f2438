"""A desk that changes relief through the API, and keeps what it decided for the model.

Its steps name requests and notices, and not ids, so that a history can be played again with one left out.
"""

import json
import re
from dataclasses import replace
from datetime import date, datetime

from django.utils import timezone

from tests.histories.decisions import CLASSES, Notice, Relief, Request, Withdrawal
from tests.histories.relief_model import ReliefModel


class Refused(Exception):
    """There was nothing to act on, or the product would not have it. Nothing has changed."""


class Desk:
    """`staff` has API clients for a clerk and for two approvers. Notices are `exchange`'s.

    A *target* is a request's name and None, or a notice's number and a class of the relief that is meant.
    """

    def __init__(self, exchange, calendar, staff):
        self.exchange, self.calendar = exchange, calendar
        self.clerk, self.approver, self.second_approver = staff
        # What stands, in the order of recording, and the requests that wait. Both are by name.
        self.decisions, self.pending = {}, {}
        self.ids = {}
        # By name, the route of each withdrawal that can still be undone.
        self.undoable = {}
        # What was wrong with a form, if anything.
        self.fault = ""
        # What it sent, to show when a test fails.
        self.log = []

    def relief_model(self):
        return ReliefModel(self.decisions.values(), self.calendar)

    def request(self, name, relief):
        filed = self.send(self.clerk, "relief/", _body(vars(relief)))
        now = timezone.now()
        self._wait_for_approval(filed, Request(name, name, relief, written=now, confirmed=now))

    def amend(self, name, target, changes):
        old, pk, scope = self._find(target)
        offered = self._classes_left(old, scope)
        filed = self.send(self.clerk, f"relief/{pk}/amend/", _body(changes))
        relief, now = _relief_in(filed), timezone.now()
        if "classes" not in changes and relief.classes and relief.covered != offered:
            self.fault = f"An amendment starts from {relief.classes}, but {sorted(offered)} are left."
        amendment = Request(name, old.family, relief, now, now, amends=True, offered=offered, scope=scope)
        self._wait_for_approval(filed, amendment)

    def renew(self, name, target, through=None):
        old, pk, scope = self._find(target)
        [filed] = self.send(self.clerk, "relief/renew/", _fields({"ids": [pk], "through": through}))
        relief, now = _relief_in(filed), timezone.now()
        offered = frozenset(relief.covered)
        renewal = Request(name, name, relief, now, now, offered=offered, scope=scope)
        self._wait_for_approval(filed, replace(renewal, renews=old.family, follows=True))

    def edit(self, name, changes):
        """With no changes, it only confirms the request."""
        request, _ = self._reread(name)
        route = f"relief/{self.ids[name]}/"
        old, new = request.relief, _relief_in(self.send(self.clerk, route, _body(changes), method="patch"))
        same = (new.terms, new.starts, set(new.exchanges)) == (old.terms, old.starts, set(old.exchanges))
        only_leaves_out = new.covered <= old.covered and bool(new.classes) == bool(old.classes)
        follows = request.follows and same and only_leaves_out
        self.pending[name] = replace(request, relief=new, follows=follows, confirmed=timezone.now())

    def approve(self, name):
        request, version = self._reread(name)
        self.send(self.approver, f"relief/{self.ids[name]}/approve/", {"version": version})
        self.decisions[name] = replace(request, recorded=timezone.now())
        del self.pending[name]

    def withdraw(self, name, target, classes=(), at=None, with_renewals=False):
        old, pk, scope = self._find(target, whole=not classes)
        body = {"reason": "Calm", "at": at, "classes": classes or None}
        if with_renewals:
            body["with_renewals"] = True
        self.send(self.approver, f"relief/{pk}/withdraw/", body, undoable_as=name)
        is_printed = isinstance(self.decisions[old.family], Notice)
        ended = set(classes or (scope if is_printed else CLASSES))
        families = {old.family: ended}
        for each in self.decisions.values() if with_renewals else ():
            if isinstance(each, Request) and each.renews in families and each.scope & scope:
                is_wholly = not classes and each.scope <= scope
                families[each.family] = set(CLASSES) if is_wholly else ended
        now = timezone.now()
        self.decisions[name] = Withdrawal(families, by_name=bool(classes), at=at or now, recorded=now)

    def undo(self, name):
        route = _get(self.undoable, name)
        self.send(self.second_approver, f"{route}reject/", {"reason": "Not so"}, may_refuse=False)
        del self.undoable[name]
        self.decisions.pop(name, None)

    def publish(self, notice, circular=None):
        """Publishes a notice, or corrects the one with its number. `circular` has fields that make it one."""
        earlier = self.decisions.get(notice.number)
        body = {"exchange": self.exchange, "number": notice.number, "issued": notice.issued}
        body["correction"] = bool(earlier)
        body["relief"] = [_fields(vars(entry)) for entry in notice.entries]
        body |= circular or _notice_fields(notice)
        version = self.send(self.clerk, "circulars/", body, may_refuse=not circular)["version"]
        route, query = f"circulars/{notice.number}/", f"?exchange={self.exchange}"
        try:
            self.send(self.approver, f"{route}approve/{query}", {"version": version}, may_refuse=not circular)
        except Refused:
            self.send(self.approver, f"{route}reject/{query}", {"reason": "Not as it is"}, may_refuse=False)
            raise
        recorded = earlier.recorded if earlier else timezone.now()
        self.decisions[notice.number] = replace(notice, recorded=recorded)

    def send(self, client, route, body, may_refuse=True, method="post", undoable_as=None):
        text = json.dumps(body, default=str)
        response = getattr(client, method)(f"/api/v1/{route}", text, content_type="application/json")
        answer = response.json()
        outcome = response.text if response.status_code >= 400 else response.status_code
        self.log.append(f"{timezone.now().astimezone(self.calendar.zone)} {route} {text}: {outcome}")
        if may_refuse and response.status_code in (400, 409):
            raise Refused
        assert response.status_code in (200, 201), response.text
        if undoable_as and "Link" in response:
            self.undoable[undoable_as] = re.search("/api/v1/(.*)>", response["Link"])[1]
        return answer

    def _read(self, route, **query):
        return self.clerk.get(f"/api/v1/{route}", query).json()

    def _reread(self, name):
        """A request that waits, and its version. A renewal shows what has been amended in the meantime."""
        request = _get(self.pending, name)
        answer = self._read(f"relief/{self.ids[name]}/")
        if request.follows:
            relief = _relief_in(answer)
            request = replace(request, relief=relief, offered=request.dropped | relief.covered)
        return request, answer["version"]

    def _wait_for_approval(self, filed, request):
        self.ids[request.name] = filed["id"]
        self.pending[request.name] = request

    def _find(self, target, whole=True):
        """A target's decision, its id, and the classes that its family can have.

        A correction or a list can regroup a notice's classes, and then the `whole` of one relief is unclear.
        """
        name, symbol = target
        decision = _get(self.decisions, name)
        if not isinstance(decision, Notice):
            return decision, self.ids[name], decision.scope
        entries = [entry for entry in decision.entries if symbol in entry.covered]
        listed = self._read("relief/", q=name, exchange="all")["results"]
        listed = [each for each in listed if each["circular"] == name]
        found = [each for each in listed if symbol in _relief_in(each).covered]
        if decision.retracted or not found or len(entries) > 1:
            raise Refused
        newest = max(found, key=lambda each: each["id"])
        relief = _relief_in(newest)
        if entries:
            newer = [_relief_in(each) for each in listed if each["id"] > newest["id"]]
            is_split = any(each.covered & relief.covered for each in newer)
            is_clear = not whole or (relief.covered == entries[0].covered and not is_split)
        else:
            is_clear = not whole and decision.action == "roll_over" and len(decision.exchanges) == 1
        if not is_clear:
            raise Refused
        return decision, newest["id"], frozenset(relief.covered)

    def _classes_left(self, member, scope):
        """The classes of some relief that have not been ended by now."""
        own = [each for each in self.relief_model().stretches if each.source is member]
        if isinstance(member, Request) and member.follows:
            # A renewal never had a class whose withdrawal lay ahead when it was written.
            own = [each for each in own if each.starts < each.ended or each.symbol in member.relief.covered]
        return frozenset(each.symbol for each in own if each.ended > timezone.now()) & scope


def _get(by_name, name):
    if name not in by_name:
        raise Refused
    return by_name[name]


def _relief_in(answer):
    """The relief in an answer of the API, which is what its approver sees."""
    through = answer["through"]
    if through:
        through = date.fromisoformat(through) if len(through) > 7 else tuple(map(int, through.split("-")))
    return Relief(
        classes=answer["classes"],
        terms=[{name: value for name, value in term.items() if value} for term in answer["terms"]],
        exchanges=answer["exchanges"],
        starts=answer["starts"] and datetime.fromisoformat(answer["starts"]),
        through=through,
        excepted=answer["except_classes"],
    )


def _notice_fields(notice):
    fields = {"chain": "notices", "list": notice.action}
    for name in ("exchanges", "effective", "through", "removed", "keeps_wider", "retracted"):
        fields[name] = getattr(notice, name)
    return {name: value for name, value in fields.items() if value}


def _fields(relief):
    fields = dict(relief)
    if "classes" in fields:
        fields["all_classes"] = not fields["classes"]
    if "excepted" in fields:
        fields["except_classes"] = fields.pop("excepted")
    if isinstance(fields.get("through"), tuple):
        fields["through"] = "{}-{:02}".format(*fields["through"])
    return fields


def _body(relief):
    return _fields(relief) | {"explanation": "Volatile"}
