from django.urls import path

from relief.api import decisions, requests

urlpatterns = [
    path("relief/", requests.ReliefList.as_view()),
    path("relief/renew/", requests.Renew.as_view()),
    path("relief/<int:id>/", requests.ReliefDetail.as_view()),
    path("relief/<int:id>/amend/", requests.Amend.as_view()),
    path("relief/<int:id>/approve/", decisions.Approve.as_view()),
    path("relief/<int:id>/reject/", decisions.Reject.as_view()),
    path("relief/<int:id>/cancel/", decisions.Cancel.as_view()),
    path("relief/<int:id>/withdraw/", decisions.Withdraw.as_view()),
]
