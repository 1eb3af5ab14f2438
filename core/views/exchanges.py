from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from core.exchanges import exchange_url, offered_exchanges, rulebook_of
from core.forms.base import posted
from core.forms.exchanges import ExchangeForm
from core.models import Role
from core.permissions import role_required
from core.rulebooks import current_rulebook


@role_required(Role.CLERK)
def exchange_list(request: HttpRequest) -> HttpResponse:
    """Lists the exchanges. Adding one leads on to its first circular."""
    form = ExchangeForm(posted(request))
    book = current_rulebook()
    if form.submit(request):
        return redirect(exchange_url("desk-new-circular", form.cleaned_data["code"]))
    offered = offered_exchanges(rulebook_of(request))
    rows = [(each, len(book.on(each.code).editions.latest.documents)) for each in offered]
    context = {
        "form": form,
        "rows": rows,
        "default": book.exchange.code,
        "default_is_missing": book not in book.by_exchange.values(),
    }
    return render(request, "core/exchanges.html", context)
