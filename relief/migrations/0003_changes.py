import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("relief", "0002_exchanges"),
    ]

    operations = [
        migrations.AddField(
            model_name="reliefrequest",
            name="origin",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="relief.reliefrequest",
            ),
        ),
        migrations.AddField(
            model_name="reliefrequest",
            name="own_terms",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="reliefrequest",
            name="part_of",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="parts",
                to="relief.reliefrequest",
            ),
        ),
        migrations.CreateModel(
            name="ReliefChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("recorded_at", models.DateTimeField(editable=False)),
                ("revision", models.PositiveBigIntegerField(db_index=True, editable=False)),
                ("kind", models.CharField(max_length=12)),
                ("data", models.JSONField()),
                ("reason", models.TextField(blank=True)),
                (
                    "relief",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to="relief.reliefrequest",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
