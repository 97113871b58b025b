from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.methods.maths.scales import Scale

SCALES = dict.fromkeys(("severity", "occurrence", "detection"), Scale(1, 10))
HEADER = "Item,Failure mode,Severity,Occurrence,Detection,RPN,Severity class,Operating time\n"


def read(first_time, second_time, **options):
    rows = f'Pump,Leaks,10,10,10,"1,000",II,"{first_time}"\nFan,Stalls,2,3,4,24,III,"{second_time}"\n'
    return read_worksheet((HEADER + rows).encode(), Options(scales=SCALES, **options))


def operating_hours(worksheet):
    return [row.figures["operating_hours"] for row in worksheet.rows]


def test_a_figures_decimal_mark_is_its_columns():
    worksheet = read("8,760", "1,080.5")
    assert (operating_hours(worksheet), worksheet.warnings) == ([8760, 1080.5], [])


def test_a_figure_that_reads_both_ways_is_asked_about():
    [question] = read("8,760", "500").open_questions
    assert question.answers[0].option == "decimal"
    assert operating_hours(read("8,760", "500", decimal="point")) == [8760, 500]
