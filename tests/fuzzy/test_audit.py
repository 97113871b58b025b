from dataclasses import replace

import pytest

from fuzzy.engine import editing
from fuzzy.engine.audit import audit
from fuzzy.engine.builtin import builtin_rulebases
from fuzzy.engine.definition import Rule, Term
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.problems import RulebaseError
from fuzzy.engine.repair import offered_repairs, repair

TEBESSA, MONOTONE = builtin_rulebases()["tebessa"], builtin_rulebases()["monotone"]


def conclusions(definition):
    return {rule.conditions: rule.conclusions[0] for rule in definition.rules}


def test_the_published_rulebase():
    found = audit(TEBESSA)
    assert (found.rises, found.reversals, len(found.out_of_order), found.sampled) == (2700, 205, 16, False)
    worst = found.worst_reversals[0]
    assert (worst.point, worst.input, worst.raised_to, round(worst.fall, 1)) == ((9, 8, 1), 1, 9, 381.6)
    assert offered_repairs(TEBESSA, found) == ["order", "operators"]


@pytest.mark.parametrize("name", ["monotone", "severity-first"])
def test_the_other_two_have_no_reversal_and_no_gap(name):
    found = audit(builtin_rulebases()[name])
    assert (found.reversals, found.has_gaps, found.out_of_order) == (0, False, [])


def test_ordered_rules_alone_and_unequal_terms_leave_reversals():
    assert audit(repair(TEBESSA, ["order"])).reversals == 83
    assert audit(replace(builtin_rulebases()["severity-first"], outputs=TEBESSA.outputs)).reversals == 39


def test_terms_are_ordered_by_where_they_lie_not_by_their_numbers():
    severity = TEBESSA.inputs[0]
    backwards = editing.set_variable(TEBESSA, 0, replace(severity, terms=severity.terms[::-1]), [5, 4, 3, 2, 1])
    assert (audit(backwards).reversals, len(audit(backwards).out_of_order)) == (205, 16)


def test_a_gap_and_its_repair():
    holed = replace(MONOTONE, rules=MONOTONE.rules[:-1])
    found = audit(holed)
    # Only very high is true of 9 and 10.
    assert (found.gaps, found.gap_examples[0], found.missing_rules) == (2**3, (9, 9, 9), [(5, 5, 5)])
    assert conclusions(repair(holed, ["gaps"])) == conclusions(MONOTONE) | {(5, 5, 5): 8}


def test_a_stretch_that_no_term_covers():
    severity = MONOTONE.inputs[0]
    without_high = editing.set_variable(MONOTONE, 0, replace(severity, terms=severity.terms[:3]), [1, 2, 3])
    assert (len(without_high.rules), audit(without_high).bare_stretches) == (75, [(0, pytest.approx(7.5), 10)])


def test_duplicates_contradictions_and_unused_terms():
    output = MONOTONE.outputs[0]
    messy = replace(
        MONOTONE,
        outputs=(replace(output, terms=(*output.terms, Term("spare", "trimf", (0, 1, 2)))),),
        rules=(*MONOTONE.rules, MONOTONE.rules[0], Rule((5, 5, 5), (2,))),
    )
    found = audit(messy)
    assert (found.duplicates, found.contradictions, found.unused_terms) == ([[0, 125]], [[124, 126]], [(3, 10)])
    assert repair(messy, ["duplicates", "contradictions", "unused"]) == MONOTONE


def with_inputs(count):
    definition = MONOTONE
    for number in range(3, count):
        definition = editing.add_input(definition, replace(MONOTONE.inputs[0], name=f"x{number}", key=f"x{number}"))
    return definition


def test_four_inputs_are_audited_whole_and_five_by_a_sample():
    assert (audit(with_inputs(4)).sampled, audit(with_inputs(4)).points) == (False, 10_000)
    assert audit(with_inputs(5)).sampled


def test_a_new_input_changes_no_score_until_its_rules_are_edited():
    assert Evaluator(with_inputs(4))([(9, 8, 3, 2), (9, 8, 3, 7)]).tolist() == pytest.approx([584.62] * 2, abs=0.05)
    assert editing.remove_input(with_inputs(4), 3) == MONOTONE


@pytest.mark.parametrize(
    ("weights", "attitude", "cell", "term"),
    [
        ((1, 1, 1), 1, (3, 3, 3), "L"),  # 5 × 5 × 5 = 125
        ((1, 1, 1), 1, (5, 4, 3), "M-H"),  # 9.5 × 7.5 × 5 = 356
        ((1, 1, 1), 1, (5, 5, 5), "VH"),  # 857
        ((1, 1, 1), 0.5, (3, 3, 3), "M-H"),  # 1000 × 0.125^0.5 = 354
        ((2, 0, 0), 1, (4, 1, 1), "M-H"),  # 1000 × 0.75³ = 422
    ],
)
def test_generated_rules(weights, attitude, cell, term):
    generated = editing.generate_rules(TEBESSA, weights, attitude)
    assert TEBESSA.outputs[0].terms[conclusions(generated)[cell] - 1].name == term
    assert (len(generated.rules), audit(generated).out_of_order) == (125, [])


def test_generating_too_many_rules_is_refused_at_once():
    with pytest.raises(RulebaseError, match="not 390625"):
        editing.generate_rules(with_inputs(8), [1] * 8, 1)
