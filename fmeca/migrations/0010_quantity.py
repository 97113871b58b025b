import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fmeca", "0009_packed_revisions"),
    ]

    operations = [
        migrations.AddField(
            model_name="element",
            name="quantity",
            field=models.PositiveIntegerField(
                blank=True,
                help_text="How many identical units it stands for, such as the six rollers of a table.",
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(1),
                    django.core.validators.MaxValueValidator(10000),
                ],
                verbose_name="quantity",
            ),
        ),
    ]
