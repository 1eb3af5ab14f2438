from django.urls import path

from circulars.backdating import CLOSURES
from circulars.views import arrivals, drafts, editor, lists, notices, public, reference, retractions, teaching
from circulars.views.downloads import DOWNLOADS
from circulars.workflow import DRAFTS, REFERENCE
from core.views.decisions import decision_pages

CIRCULAR = "circulars/<str:number>"
DRAFT = "desk/circulars/<int:pk>"

# Numbers and symbols are in capitals, so they never collide with the words in these paths.
urlpatterns = [
    path("circulars/", public.chains, name="circulars"),
    path("circulars/compare/", public.compare_page, name="compare-circulars"),
    path(f"{CIRCULAR}/", public.circular, name="circular"),
    *(
        path(f"{CIRCULAR}/{form}/", public.circular_download, {"form": form}, name=f"circular-{form}")
        for form in DOWNLOADS
    ),
    path("desk/list/", lists.list_page, name="desk-list"),
    path("desk/circulars/", drafts.circulars_page, name="desk-circulars"),
    path("desk/circulars/new/", editor.new_circular, name="desk-new-circular"),
    path("desk/circulars/import/", arrivals.import_page, name="desk-import-circular"),
    path("desk/circulars/issue/", notices.issue_page, name="desk-issue-notice"),
    path("desk/circulars/correct/<str:number>/", editor.correct_circular, name="desk-correct-circular"),
    path("desk/circulars/retract/<str:number>/", retractions.retract_notice, name="desk-retract-notice"),
    path("desk/circulars/attach/<str:number>/", drafts.attach_original, name="desk-attach-original"),
    path("desk/circulars/taught/", teaching.taught_page, name="desk-taught"),
    path("desk/circulars/taught/<int:pk>/take-back/", teaching.take_back_page, name="desk-take-back"),
    *decision_pages(f"{DRAFT}/", DRAFTS),
    path(f"{DRAFT}/edit/", editor.edit, name="desk-draft-edit"),
    path(f"{DRAFT}/add-classes/", drafts.add_classes, name="desk-draft-add-classes"),
    *(
        path(f"{DRAFT}/{verb}/", drafts.revise, {"verb": verb}, name=f"desk-draft-{verb}")
        for verb in ("resolve", "attach")
    ),
    *(
        path(f"{DRAFT}/{form}/", drafts.draft_download, {"form": form}, name=f"desk-draft-{form}")
        for form in DOWNLOADS
    ),
    path("desk/received/", arrivals.log_page, name="desk-arrivals"),
    path("desk/received/<int:pk>/", arrivals.arrival_page, name="desk-arrival"),
    path("desk/received/<int:pk>/file/", arrivals.download, name="desk-arrival-file"),
    path("desk/received/<int:pk>/overrule/", arrivals.overrule, name="desk-arrival-overrule"),
    *decision_pages("desk/backdated/closure/<int:pk>/", CLOSURES),
    path("desk/classes/", reference.class_list, name="desk-classes"),
    path("desk/classes/new/", reference.new_class, name="desk-new-class"),
    path("desk/classes/import/", reference.import_classes, name="desk-import-classes"),
    path("desk/classes/closures/", reference.closure_list, name="desk-closures"),
    path("desk/classes/proposals/", reference.proposal_list, name="desk-proposals"),
    *decision_pages("desk/classes/proposals/<int:pk>/", REFERENCE, reference.proposal_page),
    path("desk/classes/roots/", reference.root_list, name="desk-roots"),
    path("desk/classes/roots/<slug:root>/", reference.root_detail, name="desk-root"),
    path("desk/classes/<slug:symbol>/", reference.class_detail, name="desk-class"),
]
