from django.urls import path

from relief.desk import deciding, queue, record, renewing, writing

urlpatterns = [
    path("desk/", queue.queue, name="desk"),
    path("desk/relief/new/", writing.new_request, name="desk-new-request"),
    path("desk/relief/renew/", renewing.renew, name="desk-renew"),
    path("desk/relief/<int:pk>/", record.record, name="desk-relief"),
    path("desk/relief/<int:pk>/edit/", writing.edit, name="desk-relief-edit"),
    path("desk/relief/<int:pk>/amend/", writing.amend, name="desk-relief-amend"),
    path("desk/relief/<int:pk>/approve/", deciding.approve, name="desk-relief-approve"),
    path("desk/relief/<int:pk>/reject/", deciding.reject, name="desk-relief-reject"),
    path("desk/relief/<int:pk>/cancel/", deciding.cancel, name="desk-relief-cancel"),
    path("desk/relief/<int:pk>/withdraw/", deciding.withdraw, name="desk-relief-withdraw"),
]
