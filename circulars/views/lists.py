"""The desk's page of an exchange's list."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from core.models import Role
from core.permissions import role_required


@role_required(Role.CLERK)
def list_page(request: HttpRequest) -> HttpResponse:
    return redirect(reverse("relief-list", query=request.GET))
