"""Python values as JSON holds them."""

import math
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Model


def to_json_value(value: Any) -> Any:
    """A value as JSON holds it. A whole number has no decimals."""
    if isinstance(value, Decimal | float):
        if not math.isfinite(value):
            return str(value)
        return int(value) if value % 1 == 0 else float(value)
    return str(value) if isinstance(value, Model | date) else value
