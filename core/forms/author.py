"""Who typed a form. The form itself says so, since its session may have ended by the time it is sent."""

from django.core.signing import BadSignature, Signer
from django.http import HttpRequest

from core.models import User

AUTHOR_FIELD = "form_author"
# Random each time that a form is shown; see core.middleware.submissions.
KEY_FIELD = "key"


def author_mark(user: User) -> str:
    """The value of AUTHOR_FIELD in the forms that are shown to this user."""
    return Signer(salt=AUTHOR_FIELD).sign(str(user.pk))


def author_id(request: HttpRequest) -> int | None:
    """The id of the user to whom the posted form was shown, or None if it doesn't say."""
    try:
        return int(Signer(salt=AUTHOR_FIELD).unsign(request.POST.get(AUTHOR_FIELD, "")))
    except BadSignature:
        return None
