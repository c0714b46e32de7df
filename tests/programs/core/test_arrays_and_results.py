"""Labelled arrays and results of a few numbers: choosing, sorting, comparing and showing them."""

import numpy as np
import pytest

from legacy_port import InputError, LabelledArray, Result
from legacy_port.cardio.diagnostics import Log
from legacy_port.cardio.layout import Field
from legacy_port.programs.core import readback
from legacy_port.programs.core.program import Reading
from legacy_port.programs.core.result import Output, output_of, tidy_csv
from legacy_port.programs.core.summary import Figures, amount, lay_out

PEOPLE = Field("", "residents", "persons")


def square():
    return LabelledArray([[4, 3], [2, 1]], {"year": [1, 2], "sex": ["m", "f"]}, PEOPLE)


def result(program="toy", dims=("year",), **variables):
    return Result(program, "Title", dims, Output(variables, ""), Log())


def series(*values, **how):
    return LabelledArray(values, {"year": range(len(values))}, **how)


def test_naming_every_axis_gives_a_number_and_naming_some_an_array_that_means_the_same():
    assert type(square().sel(year=2, sex="m")) is float
    part = square().sel(year=2)
    assert part.tolist() == [2, 1]
    assert part.meaning == "residents"
    assert part.unit == "persons"


def test_sorting_in_place_sorts_and_drops_the_labels():
    whole, partly = series(3, 1, 2), series(3, 1, 2)
    whole.sort()
    partly.partition(1)
    assert whole.tolist() == [1, 2, 3]
    assert partly.tolist() == [1, 2, 3]
    assert whole.dims == ()
    assert partly.dims == ()


def test_an_array_that_has_lost_its_labels_has_lost_no_values():
    assert square().T.present.all()


def test_six_columns_are_shown_in_full_and_of_seven_the_middle_is_left_out():
    def headings(count):
        array = LabelledArray([range(count)], {"year": [1], "age": range(count)})
        return str(array).splitlines()[3].split()[1:]

    assert headings(6) == ["0", "1", "2", "3", "4", "5"]
    assert headings(7) == ["0", "1", "2", "...", "4", "5", "6"]


def test_twenty_variables_are_named_in_full_and_of_more_the_middle_is_left_out():
    def names(count):
        shown = repr(result(**{f"V{number}": series(1) for number in range(count)}))
        return shown.partition("variables:")[2].replace(",", "").split()

    assert "..." not in names(20)
    assert names(21)[9:12] == ["V9", "...", "V11"]


def test_an_axis_with_numbers_and_words_keeps_its_order():
    shown = repr(result(A=LabelledArray([1, 2, 3], {"year": [2, "total", 1]})))
    assert "year (3): 2, total, 1" in shown


def test_an_unknown_variable_is_refused_with_the_known_ones():
    with pytest.raises(KeyError, match="toy has no variable 'C'; choose from A, B"):
        result(A=series(1), B=series(2))["C"]


def test_results_are_equal_only_with_the_same_program_variables_and_gaps():
    one = result(A=series(1, np.nan))
    assert one == result(A=series(1, np.nan))
    assert one != result("other", A=series(1, np.nan))
    assert one != result(A=series(1, np.nan), B=series(1))
    assert one != result(A=series(1, 2, present=[True, False]))  # no value is not the same as NaN


def test_a_printout_is_taken_not_to_have_been_shown():
    assert not output_of(result()).shown


def test_a_results_csv_is_not_written_under_a_workbooks_name(tmp_path):
    with pytest.raises(InputError, match="is no workbook"):
        result(A=series(1)).to_csv(tmp_path / "a.xlsx")


def test_a_result_of_a_bundled_file_can_be_written(tmp_path):
    run = Result("toy", "", ("year",), Output({"A": series(1.5)}, ""), Log(), inputs=["cards:scimp/nome.deck"])
    run.to_csv(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().splitlines() == ["variable,year,value", "A,0,1.5"]


def test_a_large_variable_is_written_some_thousands_of_lines_at_a_time():
    array = LabelledArray(np.zeros((30, 1000)), {"year": range(30), "age": range(1000)})
    _, *sizes = (piece.count("\n") for piece in tidy_csv(result(dims=("year", "age"), A=array)))
    assert sum(sizes) == 30_000
    assert min(sizes) >= 1000
    assert max(sizes) < 30_000


@pytest.mark.parametrize(("value", "text"), [(99.44, "99.4"), (100.4, "100"), (-0.0, "0"), (999.7, "1,000")])
def test_an_amount_has_three_digits_below_100_and_is_whole_above(value, text):
    assert amount(value) == text


def test_a_paragraph_is_wrapped_at_80_columns():
    assert lay_out(["a" * 78 + " b"]).splitlines() == ["a" * 78 + " b"]
    assert lay_out(["a" * 79 + " b"]).splitlines() == ["a" * 79, "b"]


def test_only_a_tables_first_column_is_set_to_the_left():
    assert lay_out([Figures(["year", "people"], [["1", 5]])]).splitlines() == ["  year  people", "  1          5"]


def test_a_reading_is_held_to_no_decimals_and_may_be_cut_unless_its_reader_says():
    reading = Reading("X", {}, "5", 1)
    assert reading.decimals == 0
    assert not reading.rounded


def test_a_flaw_has_no_variable_and_no_labels():
    found = readback.flaw(3, "is bad")
    assert found.variable == ""
    assert found.labels == {}
