from django.contrib.auth.views import LogoutView
from django.urls import path

from core.views import accounts, audit, exchanges, inbox, invitations, single_sign_on, webhooks

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-in/company/", single_sign_on.start, name="company-sign-in"),
    path("sign-in/company/callback/", single_sign_on.callback, name="oidc_authentication_callback"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("forgot-password/", accounts.ForgotPassword.as_view(), name="forgot-password"),
    path("set-password/<slug:uidb64>/<slug:token>/", accounts.SetPassword.as_view(), name="set-password"),
    path("account/", accounts.account, name="account"),
    path("account/password/", accounts.ChangePassword.as_view(), name="change-password"),
    path("account/link/", single_sign_on.link, name="link-account"),
    path("account/invite/", invitations.invite, name="invite"),
    path("account/tokens/<slug:key>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("desk/audit/", audit.audit_log, name="desk-audit"),
    path("desk/exchanges/", exchanges.exchange_list, name="desk-exchanges"),
    path("desk/inbox/approve/", inbox.approve_ticked, name="desk-approve-ticked"),
    path("desk/inbox/backlog/", inbox.backlog_page, name="desk-backlog"),
    path("desk/inbox/next/", inbox.next_decision, name="desk-next-decision"),
    path("desk/inbox/pulse/", inbox.pulse, name="desk-pulse"),
    path("desk/webhooks/", webhooks.webhook_list, name="desk-webhooks"),
    path("desk/webhooks/<int:pk>/", webhooks.webhook_detail, name="desk-webhook"),
]
