import hashlib
import itertools
import json

import numpy as np
import pytest

from fuzzy.engine.builtin import builtin_rulebases
from fuzzy.engine.control import control_system
from fuzzy.engine.definition import Definition
from fuzzy.models import RulebaseVersion

GRID = list(itertools.product(map(float, range(1, 11)), repeat=3))


@pytest.mark.parametrize(("name", "count"), [("tebessa", 205), ("monotone", 0), ("severity-first", 0)])
def test_reversals_of_the_stored_scores(name, count):
    scores = np.reshape(control_system(builtin_rulebases()[name]).evaluate(GRID), (10, 10, 10))
    assert sum(int((np.diff(scores, axis=axis) < -0.5).sum()) for axis in range(3)) == count


def test_the_published_reversal():
    scores = control_system(builtin_rulebases()["tebessa"]).evaluate([(9, 8, 1), (9, 9, 1)])
    assert scores == pytest.approx([456.6, 75.0], abs=0.05)


def test_monotone_changes_sixteen_rules():
    pairs = zip(builtin_rulebases()["tebessa"].rules, builtin_rulebases()["monotone"].rules, strict=True)
    assert sum(before != after for before, after in pairs) == 16


def test_very_high_severity_alone_gives_the_top_term():
    assert control_system(builtin_rulebases()["severity-first"]).evaluate([(9, 1, 1)]) == pytest.approx([900])


def test_installations_store_the_same_builtins(db):
    stored = {v.rulebase.name: Definition.from_json(v.content) for v in RulebaseVersion.objects.all()}
    assert stored == builtin_rulebases()


def test_the_builtins_never_change():
    """Installations keep the copy that they stored first, so a change here would split them from new ones."""
    numbers = {
        name: [
            [[v.low, v.high, [[t.shape, t.params] for t in v.terms]] for v in d.inputs + d.outputs],
            [[r.conditions, r.conclusions, r.weight, r.connective] for r in d.rules],
            [d.and_method, d.implication, d.aggregation, d.defuzzifier],
        ]
        for name, d in builtin_rulebases().items()
    }
    assert hashlib.sha256(json.dumps(numbers).encode()).hexdigest()[:16] == "e92416e32c13bde4"


def test_a_version_cannot_be_changed(db):
    with pytest.raises(TypeError):
        RulebaseVersion.objects.first().save()
