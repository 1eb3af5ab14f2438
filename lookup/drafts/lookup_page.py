"""A lookup as if a draft were published."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from circulars.clock import NEVER, day_of
from core.values import BadValue
from lookup.drafts.trial import Trial, on_trial
from lookup.engine.edition import NoCircular
from lookup.pages.box import split_box
from lookup.pages.forms import LookupForm
from lookup.pages.lookup import IN_THE_BOX, PARAMETERS
from lookup.pages.quote import quote_context
from lookup.pages.tables import class_tables
from lookup.questions import Values, at_of
from lookup.rulebooks import present


@on_trial
def trial_lookup(request: HttpRequest, trial: Trial) -> HttpResponse:
    query = request.GET.copy()
    query.setdefault("q", " ".join(filter(None, map(request.GET.get, IN_THE_BOX))))
    query["at"] = request.GET.get("at") or str(trial.effective)
    query.pop("known_at", None)
    form = LookupForm(query)
    context: dict[str, Any] = {"trial": trial, "form": form}
    try:
        values = form.read(PARAMETERS, split_box(form.given.get("q", "")))
        form.mistakes["q"] = [text for name in IN_THE_BOX for text in form.mistakes.pop(name, [])]
        if values and "symbol" in values:
            context |= _answers(trial, values)
    except BadValue as error:
        form.mistakes["q"] = [str(error)]
    except NoCircular as uncovered:
        context["uncovered"] = str(uncovered)
    return render(request, "drafts/lookup.html", context)


def _answers(trial: Trial, values: Values) -> dict[str, Any]:
    now, root = present(trial.before), values["symbol"].root
    context = {"found": trial.after.find_class(root, day_of(at_of(values, now)), NEVER)}
    if "bid" not in values:
        return context | {"tables": class_tables(trial.after, root, values, now)}
    try:
        without = quote_context(trial.before, values, now)
    except NoCircular:
        without = {}
    return context | quote_context(trial.after, values, now) | {"without": without}
