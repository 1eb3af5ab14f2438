import re

import pytest
from django.test import Client

from core.models import AuditEntry, Mail, User
from tests.core.accounts.test_sign_in import NEW, set_by_link, sign_in

ANN = {"name": "Ann O'Neil", "email": "ann@firm.example", "firm": "A & B <Trading>"}
LINK = re.compile(r"http://127.0.0.1:8000(/set-password/[\w/-]+)")


@pytest.fixture
def invite(client, administrator):
    client.force_login(administrator)
    return lambda **changes: client.post("/account/invite/", ANN | changes)


def test_an_invited_user_gets_one_mail_with_a_link_that_only_they_see(invite, settings):
    settings.WIDTHDESK_SENDS_MAIL = True
    assert "/set-password/" not in invite(role="approver").text
    mail = Mail.objects.get()
    assert mail.to == "ann@firm.example" and "ann.o.neil" in mail.body and "A & B <Trading>" in mail.body
    set_by_link(ann := Client(), LINK.search(mail.body)[1])
    assert sign_in(ann, "ann.o.neil", NEW).url == "/desk/"
    assert User.objects.values_list("role", "firm").get(username="ann.o.neil") == ("requester", ANN["firm"])
    entries = AuditEntry.objects.filter(record_id="ann.o.neil").order_by("id").values_list("actor", "action")
    assert list(entries)[:2] == [
        ("administrator", "account.created"),
        ("administrator", "account.reset_link_mailed"),
    ]


def test_without_mail_the_administrator_is_shown_the_link(invite, settings):
    settings.WIDTHDESK_SENDS_MAIL = False
    assert set_by_link(Client(), LINK.search(invite().text)[1]).url == "/sign-in/"
    assert AuditEntry.objects.filter(action="account.reset_link_issued", actor="administrator").exists()


def test_an_address_is_invited_once_but_a_name_may_recur(invite):
    invite()
    assert "already has this address" in invite(email="ANN@firm.example").text
    assert "ann.o.neil-2" in invite(email="another@firm.example").text
    assert User.objects.count() == 3


@pytest.mark.parametrize("changes", [{"name": " "}, {"email": "nowhere"}, {"firm": ""}, {"firm": "a\nb"}])
def test_a_bad_invitation_makes_nothing(invite, changes):
    assert invite(**changes).context["form"].errors.keys() == changes.keys()
    assert User.objects.count() == 1


def test_no_one_is_invited_who_could_not_sign_in(invite, settings):
    settings.WIDTHDESK_PASSWORDS = "off"
    assert "WIDTHDESK_PASSWORDS=firms" in invite().text and User.objects.count() == 1


def test_the_sign_in_page_says_whom_to_ask(client, db, settings):
    assert "the Help Desk.\n</p>" in client.get("/sign-in/").text
    settings.WIDTHDESK_ACCOUNT_CONTACT = "<Desk> at desk@example.com"
    assert '&lt;Desk&gt; at <a href="mailto:desk@example.com">' in client.get("/sign-in/").text
