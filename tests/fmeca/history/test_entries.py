import pytest

from fmeca.models import HistoryEntry


def test_history_cannot_be_changed(mode):
    entry = HistoryEntry.objects.first()
    for change in (entry.save, entry.delete, HistoryEntry.objects.all().delete, mode.history.update):
        with pytest.raises(TypeError, match="append-only"):
            change()
