from django.urls import path

from circulars.api import circulars, decisions

urlpatterns = [
    path("circulars/", circulars.CircularList.as_view()),
    path("circulars/<str:number>/", circulars.CircularDetail.as_view()),
    path("circulars/<str:number>/approve/", decisions.Approve.as_view()),
    path("circulars/<str:number>/resolve/", decisions.Resolve.as_view()),
    path("circulars/<str:number>/reject/", decisions.Reject.as_view()),
    path("circulars/<str:number>/cancel/", decisions.Cancel.as_view()),
]
