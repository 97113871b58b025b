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
        migrations.AlterField(
            model_name="system",
            name="threshold",
            field=models.FloatField(
                default=200,
                help_text="A failure mode is critical from this score up, and always at top severity or in RCM category 5 or 8 (safety or the environment). If you rank by another method and leave this alone, it becomes the one last used with that method.",
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(1000000000000),
                ],
                verbose_name="action threshold",
            ),
        ),
    ]
