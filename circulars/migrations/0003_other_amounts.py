from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("circulars", "0002_exchanges"),
    ]

    operations = [
        migrations.AddField(
            model_name="cell",
            name="other_amount",
            field=models.JSONField(null=True),
        ),
    ]
