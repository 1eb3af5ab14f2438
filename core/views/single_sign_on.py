"""Signing in through the company's provider, and linking an account to it.

Only links lead to the provider: after a form, the content security policy would block the redirect.
"""

import logging
import time
from types import ModuleType

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods

from core.actions import identities
from core.exceptions import NotAllowed
from core.forms.accounts import LinkForm
from core.models import Role, User
from core.oidc.claims import Person
from core.permissions import role_required, signed_in_user
from widthdesk.values.text import quoted

logger = logging.getLogger(__name__)

TO_LINK = "identity_to_link"
SECONDS_TO_LINK = 10 * 60


@never_cache
@require_GET
def start(request: HttpRequest) -> HttpResponse:
    try:
        return _provider().redirect_to_provider(request)
    except NotAllowed as refusal:
        return _refuse(request, refusal, request.GET.get("next"))


@never_cache
@require_GET
def callback(request: HttpRequest) -> HttpResponse:
    """Finishes a sign-in. The library's view flushes the session on an error, and gives no reasons."""
    attempts = request.session.get("oidc_states", {})
    state = request.GET.get("state")
    if not state and "error" in request.GET:
        # Some providers leave the state out of an error, which is then taken for the latest attempt's.
        state = next(reversed(attempts), None)
    attempt = attempts.pop(state, {})
    if attempt:
        request.session.modified = True
    try:
        person = _identify(request, attempt)
        if isinstance(request.user, User) and not request.user.is_linked:
            identities.require_linkable(request.user, person)
            request.session[TO_LINK] = {"person": person, "until": time.time() + SECONDS_TO_LINK}
            return redirect("link-account")
        login(request, identities.admit(person), "core.backends.AccountBackend")
    except NotAllowed as refusal:
        return _refuse(request, refusal, attempt.get("next"))
    return HttpResponseRedirect(attempt["next"] or settings.LOGIN_REDIRECT_URL)


@role_required(Role.REQUESTER)
@require_http_methods(["GET", "HEAD", "POST"])
def link(request: HttpRequest) -> HttpResponse:
    """The owner of a password account confirms the identity that they have just proved."""
    user = signed_in_user(request)
    waiting = request.session.get(TO_LINK)
    if not waiting or waiting["until"] < time.time():
        if not user.is_linked:
            messages.warning(request, "Nothing was linked. Start again from this page.")
        return redirect("account")
    person = Person(*waiting["person"])
    form = LinkForm.of(request)
    linked = form.attempt(lambda: identities.link_own_account(user, form.cleaned_data["password"], person))
    if linked:
        del request.session[TO_LINK]
        update_session_auth_hash(request, linked)
        messages.success(request, "Your account is linked. From now on, sign in with your company account.")
        return redirect("account")
    return render(request, "core/accounts/link.html", {"form": form, "person": person})


def _identify(request: HttpRequest, attempt: dict[str, str]) -> Person:
    if not attempt:
        raise NotAllowed("That sign-in is out of date, or began in another browser. Start again here.")
    if "error" in request.GET or not request.GET.get("code"):
        error = request.GET.get("error", "no code")
        logger.warning("The provider refused a sign-in: %r, %r", error, request.GET.get("error_description"))
        raise NotAllowed(
            f"Your company's sign-in service didn't sign you in: it said {quoted(error)}. "
            "Try again, or ask whoever manages company accounts."
        )
    return _provider().identify(request, attempt)


def _provider() -> ModuleType:
    if not settings.WIDTHDESK_OIDC_ISSUER:
        raise NotAllowed("Company accounts are not set up here. Sign in with your password.")
    # Here, so that a desk without single sign-on never loads the library.
    from core.oidc import provider

    return provider


def _refuse(request: HttpRequest, refusal: NotAllowed, next_url: str | None) -> HttpResponse:
    """Shows a refusal on the account or sign-in page. The latter checks `next_url` before it uses it."""
    messages.error(request, str(refusal))
    if isinstance(request.user, User) and not request.user.is_linked:
        return redirect("account")
    return redirect_to_login(next_url) if next_url else redirect("sign-in")
