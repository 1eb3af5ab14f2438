from django.urls import path

from core.views.decisions import decision_pages
from relief.backdating import WITHDRAWALS
from relief.breaker_workflow import BREAKERS
from relief.views import breakers, queue, requests
from relief.workflow import RELIEF

urlpatterns = [
    path("desk/", queue.queue, name="desk"),
    path("desk/relief/new/", requests.new_request, name="desk-new-request"),
    path("desk/relief/preview/", requests.live_preview, name="desk-relief-preview"),
    path("desk/relief/renew/", requests.renew, name="desk-renew"),
    *decision_pages("desk/relief/<int:pk>/", RELIEF, requests.record),
    path("desk/relief/<int:pk>/edit/", requests.edit, name="desk-relief-edit"),
    path("desk/relief/<int:pk>/amend/", requests.amend, name="desk-relief-amend"),
    path("desk/relief/<int:pk>/withdraw/", requests.withdraw, name="desk-relief-withdraw"),
    *decision_pages("desk/backdated/breaker/<int:pk>/", BREAKERS),
    *decision_pages("desk/backdated/withdrawal/<int:pk>/", WITHDRAWALS),
    path("desk/breakers/", breakers.breaker_list, name="desk-breakers"),
    path("desk/breakers/import/", breakers.import_list, name="desk-import-breakers"),
    path("desk/breakers/<int:pk>/", breakers.breaker_detail, name="desk-breaker"),
]
