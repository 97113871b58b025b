from itertools import islice, product

from celery import shared_task

from fuzzy.engine.control import control_system
from fuzzy.engine.terms import whole_ratings
from fuzzy.models import RulebaseVersion


@shared_task(name="fuzzy.build_control_system")
def build_control_system(version_id: int) -> None:
    """Builds it, and scores the whole ratings ahead of need. Any other process builds its own on first use."""
    definition = RulebaseVersion.objects.get(pk=version_id).definition
    ratings = product(*(whole_ratings(variable).tolist() for variable in definition.inputs))
    control_system(definition).evaluate(list(islice(ratings, 1000)))
