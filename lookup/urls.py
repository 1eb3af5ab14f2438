from django.urls import path

from lookup.views import board, changes, checks, drafts, lookups, relief_list

urlpatterns = [
    path("", lookups.lookup_page, name="lookup"),
    path("classes/<str:symbol>/", lookups.class_page, name="class"),
    path("board/", board.board_page, name="board"),
    path("board/update/", board.board_update, name="board-update"),
    path("board.csv", board.board_download, {"ending": "csv"}, name="board-csv"),
    path("board.xlsx", board.board_download, {"ending": "xlsx"}, name="board-xlsx"),
    path("relief/", relief_list.relief_list, name="relief-list"),
    path("relief.csv", relief_list.relief_list, {"as_csv": True}, name="relief-csv"),
    path("changes/", changes.changes_page, name="changes"),
    path("changes.atom", changes.changes_feed, name="changes-feed"),
    path("check/", checks.upload, name="check-quotes"),
    path("check/<uuid:check_id>/", checks.show, name="quote-check"),
    path("check/<uuid:check_id>/result/", checks.download, name="quote-check-result"),
    path("check/<uuid:check_id>/remove/", checks.remove, name="quote-check-remove"),
    path("check/<uuid:check_id>/<int:run>/attach/<int:grant_id>/", checks.attach, name="quote-check-attach"),
    path("desk/circulars/<int:pk>/lookup/", drafts.trial_lookup, name="draft-lookup"),
    path("desk/circulars/<int:pk>/check/", drafts.trial_check, name="draft-check"),
]
