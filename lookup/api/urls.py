from django.urls import path

from lookup.api.views import checks, feeds, history, lookups, reference, relief_list

urlpatterns = [
    path("width/", lookups.WidthView.as_view(), name="api-width"),
    path("apr/", lookups.AprView.as_view(), name="api-apr"),
    path("oepw/", lookups.OepwView.as_view(), name="api-oepw"),
    path("sheet/", feeds.SheetView.as_view(), name="api-sheet"),
    path("sheet.csv", feeds.CsvSheetView.as_view(), name="api-sheet-csv"),
    path("relief-list/", relief_list.ReliefList.as_view(), name="api-relief-list"),
    path("relief-list.csv", relief_list.CsvReliefList.as_view(), name="api-relief-list-csv"),
    path("relief-list.xlsx", relief_list.XlsxReliefList.as_view(), name="api-relief-list-xlsx"),
    path("classes/", reference.OptionClassList.as_view(), name="api-classes"),
    path("classes/<str:symbol>/", reference.OptionClassDetail.as_view(), name="api-class"),
    path("classes/<str:symbol>/history/", history.ClassHistory.as_view(), name="api-history"),
    path("classes/<str:symbol>/history.csv", history.CsvClassHistory.as_view(), name="api-history-csv"),
    path("closures/", reference.ClosureList.as_view(), name="api-closures"),
    path("rulebook/", feeds.RulebookView.as_view(), name="api-rulebook"),
    path("events/", feeds.EventsView.as_view(), name="api-events"),
    path("checks/", checks.CheckUpload.as_view(), name="api-checks"),
    path("checks/<uuid:check_id>/", checks.CheckDetail.as_view(), name="api-check"),
    path("checks/<uuid:check_id>/result/", checks.CheckResult.as_view(), name="api-check-result"),
    path("checks/<uuid:check_id>/attach/", checks.CheckAttachment.as_view(), name="api-check-attach"),
]
