from django.contrib.auth.views import LogoutView
from django.urls import path

from core.accounts import pages, sign_in

urlpatterns = [
    path("sign-in/", sign_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("forgot-password/", sign_in.ForgotPassword.as_view(), name="forgot-password"),
    path("set-password/<slug:uidb64>/<slug:token>/", sign_in.SetPassword.as_view(), name="set-password"),
    path("account/", pages.account, name="account"),
    path("account/password/", pages.ChangePassword.as_view(), name="change-password"),
    path("account/tokens/<slug:key>/revoke/", pages.revoke_token, name="revoke-token"),
]
