import re

import pytest
from django.urls import get_resolver

from circulars.models import ClassRecord, Closure, ReferenceProposal, RootRecord
from core.actions.tokens import create_token, tokens_of
from core.admin import site
from core.models import AuditEntry, Mail, User
from tests.asking import width


@pytest.fixture
def admin(client, administrator):
    client.force_login(administrator)
    return client


def change_page(record):
    return f"/admin/{record._meta.app_label}/{record._meta.model_name}/{record.pk}/change/"


def act(admin, action, user):
    return admin.post("/admin/core/user/", {"action": action, "_selected_action": user.pk})


def test_the_admin_covers_five_things_and_deletes_none(admin):
    records = [User, ClassRecord, RootRecord, Closure]
    assert get_resolver().url_patterns and set(site._registry) == {*records, Mail}
    for model in records:
        record = model.objects.first()
        listing = change_page(record).rsplit("/", 3)[0] + "/"
        assert admin.get(listing, {"q": "s"}).status_code == admin.get(change_page(record)).status_code == 200
        assert admin.post(f"{listing}{record.pk}/delete/", {"post": "yes"}).status_code == 404
        admin.post(listing, {"action": "delete_selected", "_selected_action": record.pk, "post": "yes"})
        assert model.objects.filter(pk=record.pk).exists()


def test_editing_a_class_saves_its_name_but_only_proposes_its_group(admin):
    old = ClassRecord.objects.get(symbol="SVXY")
    form = {"name": "Renamed", "kind": "etf", "group": "UltraLong"}
    assert "Tell the approver why" in admin.post(change_page(old), form).text
    assert ClassRecord.objects.filter(symbol="SVXY").count() == 1
    response = admin.post(change_page(old), form | {"explanation": "Why"})
    assert response.url == ReferenceProposal.objects.get().get_absolute_url()
    rows = ClassRecord.objects.filter(symbol="SVXY").order_by("id").values_list("name", "group")
    assert list(rows) == [(old.name, ""), ("Renamed", "")]
    assert admin.post(response.url, {"do": "approve", "version": 1}).status_code == 403
    assert width("SVXY") == "0.50"


def test_a_root_and_a_new_index_are_only_proposed(admin):
    admin.post("/admin/circulars/rootrecord/add/", {"root": "KO", "symbol": "SPX", "explanation": "Why"})
    admin.post("/admin/circulars/classrecord/add/", {"symbol": "NEWI", "kind": "index", "explanation": "Why"})
    assert ReferenceProposal.objects.filter(status="pending").count() == 2
    assert width("KO") == "0.50" and not ClassRecord.objects.filter(symbol="NEWI").exists()


def test_editing_a_closure_adds_a_row(admin):
    storm = Closure.objects.get(day="2012-10-29")
    admin.post(change_page(storm), {"day": "2012-11-05", "reason": "Open after all", "reopen": "on"})
    assert list(Closure.objects.filter(day="2012-10-29").order_by("id").values_list("closed")) == [
        (True,),
        (False,),
    ]


def test_a_new_user_sets_their_own_password_by_an_audited_link(admin):
    admin.post("/admin/core/user/add/", {"username": "new", "role": "approver", "password": "ignored by us"})
    user = User.objects.get(username="new")
    assert not user.has_usable_password()
    link = re.search(r"<code>http://testserver(\S+)</code>", act(admin, "issue_links", user).text)[1]
    owner, password = type(admin)(), "a password of my own"
    owner.post(owner.get(link).url, {"new_password1": password, "new_password2": password})
    assert User.objects.get(username="new").check_password(password)
    assert list(AuditEntry.objects.filter(record_id="new").order_by("id").values_list("actor", "action")) == [
        ("administrator", "account.created"),
        ("administrator", "account.reset_link_issued"),
        ("new", "account.password_reset"),
    ]


def test_changing_someones_address_is_audited_and_told_to_the_old_one(admin, approver):
    form = {"role": "approver", "email": "elsewhere@example.com", "is_active": "on", "username": "renamed"}
    admin.post(change_page(approver), form)
    entry = AuditEntry.objects.get(action="account.edited", record_id="approver")
    assert (entry.before["email"], entry.after["email"]) == ("approver@example.com", "elsewhere@example.com")
    assert Mail.objects.filter(to="approver@example.com").exists()
    assert not User.objects.filter(username="renamed").exists()


def test_the_last_administrator_stays(admin, administrator):
    assert "only administrator" in admin.post(change_page(administrator), {"role": "approver"}).text


def test_an_administrator_revokes_tokens_and_unlocks(admin, clerk):
    create_token(clerk, clerk, "Leaked")
    for _ in range(5):
        type(admin)().post("/sign-in/", {"username": "clerk", "password": "wrong"})
    act(admin, "revoke_tokens", clerk), act(admin, "unlock", clerk)
    assert not tokens_of(clerk).exists()
    assert type(admin)().post("/sign-in/", {"username": "clerk", "password": "wrong"}).status_code == 200
    assert AuditEntry.objects.filter(action="account.unlocked", actor="administrator").exists()


def test_the_admin_has_no_sign_in_or_password_page_of_its_own(admin):
    assert admin.post("/admin/password_change/").url == "/account/password/"
    assert type(admin)().get("/admin/", follow=True).redirect_chain[-1][0] == "/sign-in/?next=/admin/"


@pytest.mark.parametrize(
    "query", ["q=%00", "role__exact=%00", "o=99", "p=x", "password__startswith=m", "id=" + "9" * 30]
)
def test_odd_queries_of_a_list_are_no_error(admin, query):
    assert admin.get(f"/admin/core/user/?{query}").status_code in (200, 302, 400)
