import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("circulars", "0004_lists"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ReceivedFile",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Arrival",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("received_at", models.DateTimeField()),
                (
                    "via",
                    models.CharField(
                        choices=[
                            ("mailbox", "The mailbox"),
                            ("command", "A command"),
                            ("api", "The API"),
                            ("page", "The Import page"),
                        ],
                        max_length=10,
                    ),
                ),
                ("mailbox_key", models.CharField(blank=True, db_index=True, max_length=200)),
                ("name", models.CharField(blank=True, max_length=255)),
                ("position", models.PositiveSmallIntegerField(default=0)),
                ("part", models.CharField(blank=True, max_length=255)),
                ("subject", models.CharField(blank=True, max_length=500)),
                ("sender", models.CharField(blank=True, max_length=320)),
                ("sent_at", models.DateTimeField(null=True)),
                ("authenticity", models.TextField(blank=True)),
                (
                    "sender_check",
                    models.CharField(
                        blank=True, choices=[("passed", "Passed"), ("failed", "Failed")], max_length=10
                    ),
                ),
                ("text", models.TextField(blank=True)),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("needs_clerk", "Needs a clerk"),
                            ("ready", "Ready"),
                            ("duplicate", "Duplicate"),
                            ("unrelated", "Unrelated"),
                        ],
                        db_index=True,
                        max_length=12,
                    ),
                ),
                ("reason", models.TextField()),
                ("number", models.CharField(blank=True, max_length=40)),
                ("exchanges", models.JSONField(default=list)),
                ("words_key", models.CharField(blank=True, db_index=True, max_length=64)),
                ("meaning_key", models.CharField(blank=True, db_index=True, max_length=64)),
                ("told_at", models.DateTimeField(null=True)),
                (
                    "draft",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="arrivals",
                        to="circulars.draft",
                    ),
                ),
                (
                    "overruled_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="arrivals",
                        to="circulars.receivedfile",
                    ),
                ),
            ],
        ),
    ]
