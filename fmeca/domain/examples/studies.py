"""The example systems. Ratings are their authors' figures; the English wording and the thresholds are ours."""

from dataclasses import dataclass
from importlib.resources import files

from django.db import transaction

from fmeca.domain import registry
from fmeca.domain.changes import changing_as
from fmeca.domain.imports.importer import import_worksheet
from fmeca.domain.systems.changes import create_system, find_rulebase
from fmeca.methods.catalogue import default_methods
from fmeca.models import Method, System

_CREDIT = "The ratings are the authors' figures. The English wording and the action threshold are ours."


@dataclass(frozen=True, kw_only=True)
class ExampleStudy:
    #: What `System.example` holds. Its worksheet is fmeca/examples/KEY.csv.
    key: str
    name: str
    #: A built-in one, at its first version.
    rulebase: str
    ranking_method: Method = Method.FRPN
    #: Beside the usual ones.
    extra_methods: tuple[Method, ...] = ()
    threshold: float
    operating_context: str
    source: str


STUDIES = [
    ExampleStudy(
        key="crusher",
        name="Cement crusher",
        rulebase="tebessa",
        threshold=450,
        operating_context="The drive train of a crusher at a cement works, from the motor coupling to the "
        "main bearing.",
        source="A. E. Besta and N. E. I. Aoutia, “Risk classifications of failures by fuzzy logic”, master's "
        f"thesis, University of Tebessa, 2023. {_CREDIT} The thesis attaches its 15 ratings to one list of "
        "failure modes in its table IV.9, and to another in its annex. This example follows the table for F1 "
        "to F13, and the annex for F14, F15, the functions and the detection methods. The thesis prints FRPNs "
        "of 438 for F7 and 349 for F11, which do not follow from its rules.",
    ),
    ExampleStudy(
        key="loader",
        name="Underground loader",
        rulebase="monotone",
        ranking_method=Method.RPN,
        extra_methods=(Method.CODE,),
        threshold=100,
        operating_context="A load-haul-dump machine in an underground mine.",
        source="J. Balaraju, M. Govinda Raj and C. S. Murthy, “Fuzzy-FMEA risk evaluation approach for LHD "
        f"machine”, Journal of Sustainable Mining, 2019, doi:10.1016/j.jsm.2019.08.002. {_CREDIT} The study did "
        "not publish its rulebase, so the FRPNs here are not the study's.",
    ),
    ExampleStudy(
        key="coffee-maker",
        name="Coffee maker",
        rulebase="monotone",
        ranking_method=Method.RPN,
        extra_methods=(Method.NUMBER,),
        threshold=200,
        operating_context="A drip coffee maker with a timer and a hot plate: a small case to learn on.",
        source="G. Kharmanda, J. Shao, H. Al Sakkaf, F. Bouretoua and B. Almahrji, “An overview of reliability "
        f"centered maintenance using failure mode and effect analysis”, ISTE OpenScience, 2023. {_CREDIT}",
    ),
]


def _load(study: ExampleStudy) -> None:
    system = create_system(
        actor=None,
        example=study.key,
        name=study.name,
        rulebase_version=find_rulebase(study.rulebase, 1),
        ranking_method=study.ranking_method,
        methods=[*default_methods(), *study.extra_methods],
        threshold=study.threshold,
        operating_context=study.operating_context,
        source=study.source,
    )
    worksheet = files("fmeca") / "examples" / f"{study.key}.csv"
    with changing_as(None, system.pk) as change:
        import_worksheet(change, worksheet.read_bytes())


@transaction.atomic
def load_examples() -> None:
    """Each is loaded once: one that has been edited or archived is left as it is."""
    for study in STUDIES:
        if not System.objects.filter(example=study.key).exists():
            _load(study)
    for load_app_examples in registry.example_loaders():
        load_app_examples()
