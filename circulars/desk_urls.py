from django.urls import path

from circulars.desk import editing, index, reviewing, uploads
from circulars.downloads import DOWNLOADS

DRAFT = "desk/circulars/<int:pk>"

urlpatterns = [
    path("desk/circulars/", index.circulars_page, name="desk-circulars"),
    path("desk/circulars/new/", editing.new_circular, name="desk-new-circular"),
    path("desk/circulars/import/", uploads.import_page, name="desk-import-circular"),
    path("desk/circulars/correct/<str:number>/", editing.correct_circular, name="desk-correct-circular"),
    path("desk/circulars/attach/<str:number>/", uploads.attach_original, name="desk-attach-original"),
    path(f"{DRAFT}/", reviewing.review_page, name="desk-draft"),
    path(f"{DRAFT}/edit/", editing.edit, name="desk-draft-edit"),
    *(
        path(f"{DRAFT}/{verb}/", reviewing.act, {"verb": verb}, name=f"desk-draft-{verb}")
        for verb in ("approve", "reject", "cancel", "resolve", "attach")
    ),
    *(
        path(f"{DRAFT}/{form}/", reviewing.draft_download, {"form": form}, name=f"desk-draft-{form}")
        for form in DOWNLOADS
    ),
]
