from typing import Any

import django.core.validators
from django.db import migrations, models


def ask_for_new_analyses(apps: Any, schema_editor: Any) -> None:
    """The stored figures did not clip stops to the period. They stay readable until the sweep has redone them."""
    apps.get_model("reliability", "Log").objects.using(schema_editor.connection.alias).update(analysed_revision=0)


class Migration(migrations.Migration):
    dependencies = [
        ("reliability", "0002_maintenance"),
    ]

    operations = [
        migrations.AddField(
            model_name="event",
            name="element_named",
            field=models.BooleanField(default=True, verbose_name="the file named its element"),
        ),
        migrations.AddField(
            model_name="event",
            name="length_known",
            field=models.BooleanField(default=True, verbose_name="its length is known"),
        ),
        migrations.AddField(
            model_name="event",
            name="logged_mode",
            field=models.CharField(
                blank=True,
                max_length=200,
                validators=[django.core.validators.ProhibitNullCharactersValidator()],
                verbose_name="failure mode in the log",
            ),
        ),
        migrations.AddField(
            model_name="event",
            name="renews",
            field=models.BooleanField(blank=True, null=True, verbose_name="it leaves the part as new"),
        ),
        migrations.AddField(
            model_name="event",
            name="unit",
            field=models.CharField(
                blank=True,
                max_length=200,
                validators=[django.core.validators.ProhibitNullCharactersValidator()],
                verbose_name="position",
            ),
        ),
        migrations.AddField(
            model_name="lifestudy",
            name="planned_work_renews",
            field=models.BooleanField(blank=True, null=True, verbose_name="planned work leaves it as new"),
        ),
        migrations.AddField(
            model_name="lifestudy",
            name="confirmed_quantity",
            field=models.PositiveIntegerField(blank=True, null=True, verbose_name="confirmed quantity"),
        ),
        migrations.AddField(
            model_name="lifestudy",
            name="repair_renews_element",
            field=models.BooleanField(blank=True, null=True, verbose_name="a repair replaces the whole element"),
        ),
        migrations.AddField(
            model_name="log",
            name="analysed_as_of",
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="log",
            name="closed_dates",
            field=models.JSONField(blank=True, default=list, verbose_name="closed dates"),
        ),
        migrations.AddField(
            model_name="log",
            name="shifts",
            field=models.JSONField(blank=True, default=dict, verbose_name="weekly shifts"),
        ),
        migrations.AddField(
            model_name="task",
            name="source",
            field=models.CharField(
                blank=True,
                choices=[
                    ("failure_mode", "This failure mode's own life data"),
                    ("element", "Its element's life data, with all its failure modes"),
                ],
                max_length=20,
                verbose_name="source of the interval",
            ),
        ),
        migrations.AddField(
            model_name="task",
            name="use_element_data",
            field=models.BooleanField(default=False, verbose_name="use its element's life data"),
        ),
        migrations.AddField(
            model_name="total",
            name="other_period",
            field=models.BooleanField(default=False, verbose_name="they are for another period"),
        ),
        migrations.AlterField(
            model_name="event",
            name="end",
            field=models.DateTimeField(blank=True, null=True, verbose_name="end"),
        ),
        migrations.AlterField(
            model_name="lifestudy",
            name="beta",
            field=models.FloatField(
                blank=True,
                help_text="Alone, it is taken as known and only η is fitted. With η, it takes the place of a fit.",
                null=True,
                validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(100)],
                verbose_name="shape β",
            ),
        ),
        migrations.AlterField(
            model_name="lifestudy",
            name="target_reliability",
            field=models.FloatField(
                blank=True,
                help_text="The share that should survive, such as 0.9.",
                null=True,
                validators=[
                    django.core.validators.MinValueValidator(0.001),
                    django.core.validators.MaxValueValidator(0.999999),
                ],
                verbose_name="target reliability",
            ),
        ),
        migrations.AddField(
            model_name="rcmanalysis",
            name="safety_reopened",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="rcmanalysis",
            name="safety",
            field=models.BooleanField(blank=True, null=True, verbose_name="harms safety or the environment"),
        ),
        migrations.RunPython(ask_for_new_analyses, migrations.RunPython.noop),
    ]
