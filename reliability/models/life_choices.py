"""The ways of fitting life data that a study may choose."""

from django.utils.translation import gettext_lazy

FAMILIES = {
    "weibull": gettext_lazy("Weibull"),
    "weibull3": gettext_lazy("Weibull with three parameters"),
    "exponential": gettext_lazy("Exponential"),
    "lognormal": gettext_lazy("Lognormal"),
    "normal": gettext_lazy("Normal"),
}
METHODS = {
    "mle": gettext_lazy("Maximum likelihood"),
    "rrx": gettext_lazy("Rank regression on X"),
    "rry": gettext_lazy("Rank regression on Y"),
}
POSITIONS = {
    "benard": gettext_lazy("Benard's median ranks"),
    "mean": gettext_lazy("Mean ranks"),
    "exact": gettext_lazy("Exact median ranks"),
    "french": gettext_lazy("French practice, by the number of failures"),
}

#: The choices of each of a study's fields that a page or the API may override.
OPTIONS = {"distribution": FAMILIES, "method": METHODS, "positions": POSITIONS}
