from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reliability", "0003_lives"),
    ]

    operations = [
        migrations.AddField(
            model_name="lifestudy",
            name="renewals_cover_all_units",
            field=models.BooleanField(
                blank=True, null=True, verbose_name="a planned renewal with no position renews every unit"
            ),
        ),
    ]
