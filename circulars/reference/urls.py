from django.urls import path

from circulars.reference.pages import classes, closures, imports, proposals, roots

# Symbols are in capitals, so they never collide with the words below.
urlpatterns = [
    path("desk/classes/", classes.class_list, name="desk-classes"),
    path("desk/classes/new/", classes.new_class, name="desk-new-class"),
    path("desk/classes/import/", imports.import_classes, name="desk-import-classes"),
    path("desk/classes/closures/", closures.closure_list, name="desk-closures"),
    path("desk/classes/proposals/", proposals.proposal_list, name="desk-proposals"),
    path("desk/classes/proposals/<int:pk>/", proposals.proposal_detail, name="desk-proposal"),
    path("desk/classes/roots/", roots.root_list, name="desk-roots"),
    path("desk/classes/roots/<slug:root>/", roots.root_detail, name="desk-root"),
    path("desk/classes/<slug:symbol>/", classes.class_detail, name="desk-class"),
]
