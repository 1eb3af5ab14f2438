from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("circulars", "0003_other_amounts"),
    ]

    operations = [
        migrations.AddField(
            model_name="circular",
            name="exchanges",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="circular",
            name="follows_list",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="circular",
            name="keeps_wider",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="circular",
            name="list_action",
            field=models.CharField(blank=True, default="", max_length=10),
        ),
        migrations.AddField(
            model_name="circular",
            name="removed",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="circular",
            name="retracted",
            field=models.BooleanField(default=False),
        ),
    ]
