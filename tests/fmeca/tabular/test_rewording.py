import pytest

from fmeca.tabular.rewording import is_respelling, is_rewording


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Bearng siezed", "Bearing seized"),
        ("Lek", "Leak"),
        ("Leaking", "Leakage"),
        ("Usure prématurée.", "usure prematuree"),
        ("Over heating", "Overheating"),
        ("Течь сальнка", "Течь сальника"),
    ],
)
def test_typing_slips(first, second):
    assert is_respelling(first, second)
    assert is_respelling(second, first)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Fails to open", "Fails to close"),
        ("Pressure increases", "Pressure decreases"),
        ("Pump P1001", "Pump P1002"),
        ("Line 1.1", "Line 11"),
        ("Fan A", "Fan B"),
        ("Leak", "No leak"),
        ("轴承温度过高", "轴承温度过低"),
        ("?", "-"),
    ],
)
def test_a_word_or_a_digit_is_no_slip(first, second):
    assert not is_respelling(first, second)


def test_a_rewording_keeps_most_of_the_words():
    assert is_rewording("Gland repacked", "Repack the gland of the pump")
    assert not is_rewording("Gland repacked", "Strainer cleared")
    assert not is_rewording("Overload", "Overheating")
