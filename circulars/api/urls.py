from django.urls import path

from circulars.api import arrivals, retractions, teaching, views
from core.api.views.decisions import decision_routes

urlpatterns = [
    path("circulars/", views.CircularList.as_view()),
    path("circulars/<str:number>/", views.CircularDetail.as_view()),
    path("circulars/<str:number>/resolve/", views.Resolve.as_view()),
    path("circulars/<str:number>/retract/", retractions.Retract.as_view()),
    path("received/", arrivals.Received.as_view()),
    path("notices/", views.IssueNotice.as_view()),
    path("taught-passages/", teaching.TaughtList.as_view()),
    path("taught-passages/<int:id>/take-back/", teaching.TakeBack.as_view()),
    *decision_routes("circulars/<str:number>/", views.DecideDraft, "api-draft"),
]
