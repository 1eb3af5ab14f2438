from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
        ("core", "0002_exchanges"),
    ]

    operations = [
        migrations.AddField(
            model_name="tokenname",
            name="cannot_decide",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="user",
            name="oidc_issuer",
            field=models.CharField(blank=True, default="", max_length=255),
        ),
        migrations.AddField(
            model_name="user",
            name="oidc_subject",
            field=models.CharField(blank=True, default="", max_length=255),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                condition=models.Q(("oidc_subject", ""), _negated=True),
                fields=("oidc_issuer", "oidc_subject"),
                name="one_account_per_identity",
            ),
        ),
    ]
