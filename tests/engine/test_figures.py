"""One declaration supplies a figure, holds it to the record, and lists it as taken on trust."""

import pytest

import validator

RULES = """
table rates of approved keyed by year
  fact year is a year
  fact rate is a percentage
end
fact year is a year
fact rise is a percentage
fact cap is a percentage
the figure cap is fixed by "the board"
  recorded as rate from rates for year
  checked by bill.cap "The cap is the board's."
rule bill.rise "The rise is within the cap."
  applies when rise is given
  requires rise is at most cap or else "Too high."
"""


@pytest.fixture
def record(tmp_path):
    (tmp_path / "data").mkdir()
    rows = "table: rates\nsource: Made up\nrows: [{year: 2024/25, rate: 2%}]\n"
    (tmp_path / "data" / "rates.yaml").write_text(rows)
    return tmp_path / "data"


def outcomes(result):
    return {finding.rule: finding.outcome for finding in result.findings}


def trusted(result):
    return [(figure.fact, figure.subject, figure.value) for figure in result.on_trust]


@pytest.mark.parametrize(("rise", "outcome"), [("2%", "pass"), ("2.01%", "fail")])
def test_an_absent_figure_comes_from_the_record(judge, record, rise, outcome):
    result = judge(RULES, record, year="2024/25", rise=rise)
    assert (outcomes(result), trusted(result)) == ({"bill.rise": outcome, "bill.cap": "not_applicable"}, [])


def test_a_stated_figure_is_held_to_the_record_and_other_rules_use_it_as_stated(judge, record):
    result = judge(RULES, record, year="2024/25", rise="20%", cap="30%")
    finding = result.findings[0]
    assert (outcomes(result), trusted(result)) == ({"bill.cap": "fail", "bill.rise": "pass"}, [])
    assert (finding.path, finding.expected, finding.actual) == ("/cap", "0.02", "0.30")
    assert finding.message == "The cap is given as 30%, but the figure fixed by the board is 2%."


def test_with_no_record_it_is_taken_on_trust(judge, record):
    result = judge(RULES, record, year="2025/26", rise="20%", cap="30%")
    figure = validator.OnTrust(fact="cap", subject=None, value="0.30", clause="1", fixed_by="the board")
    assert (result.verdict, result.on_trust, result.not_examined) == ("pass", [figure], [])


def test_with_neither_the_fact_is_missing(judge, record):
    result = judge(RULES, record, year="2025/26", rise="1%")
    assert (result.verdict, result.findings[0].missing, trusted(result)) == ("unknown", ["cap"], [])


def test_the_record_comes_before_a_default_which_is_on_trust(judge, record):
    rules = RULES.replace("cap is a percentage", "cap is a percentage, by default 9%")
    assert judge(rules, record, year="2024/25", rise="5%").verdict == "fail"
    assert trusted(judge(rules, record, year="2025/26", rise="5%")) == [("cap", None, "0.09")]


def test_a_figure_that_bore_on_nothing_is_not_listed(judge):
    assert trusted(judge(RULES, year="2025/26", cap="30%")) == []


def test_a_difference_may_be_for_review_or_excused(judge, record):
    softened = 'board\'s." or else review "Revised?" but pass when cap is less than 1% saying "Lower."'
    rules = RULES.replace("board's.\"", softened)
    found = [outcomes(judge(rules, record, year="2024/25", cap=cap))["bill.cap"] for cap in ("3%", "0%")]
    assert found == ["review", "pass"]


def test_rows_and_sections_are_named(judge):
    rules = """
    list costs of cost keyed by id
      fact id is text
      fact limit is a number
    end
    section terms
      fact margin is a number, by default 0
    end
    the figure limit for each cost is fixed by "the board" relied on when id is not "own"
    the figure terms's margin is fixed by "the bank"
    rule bill.limit for each cost "Low." requires limit + terms's margin is at most 9 or else "High."
    """
    costs = [{"id": "a", "limit": 1}, {"id": "own", "limit": 2}, {"id": "b"}]
    assert trusted(judge(rules, costs=costs)) == [("limit", "a", "1")]
    assert trusted(judge(rules, costs=costs, terms={})) == [("limit", "a", "1"), ("terms.margin", None, "0")]


def test_a_figure_behind_a_fallback_is_listed(judge):
    rules = RULES.replace("at most cap", "at most (cap or failing that 1%)")
    assert trusted(judge(rules, year="2025/26", rise="2%", cap="3%")) == [("cap", None, "0.03")]


@pytest.mark.parametrize(
    ("declaration", "complaint"),
    [
        ('the figure cap is fixed by "anyone"', "declared as a figure twice"),
        ('the figure rize is fixed by "anyone"', "no fact called 'rize'"),
        ('the figure rise is fixed by "us" recorded as rise checked by a.b "A"', "depends on itself"),
        ('the figure rise is fixed by "us" recorded as year checked by a.b "A"', "must be a percentage"),
        ('section s fact a is text end the figure s is fixed by "us"', "not a single value"),
    ],
)
def test_a_faulty_declaration_is_told_of(judge, declaration, complaint):
    with pytest.raises(validator.ClausewiseError, match=complaint):
        judge(RULES + declaration)


def test_the_new_phrases_leave_their_words_free_as_names(judge):
    rules = """
    unit figure
    fact cross is measured in figure
    fact check is measured in figure
    define recorded as cross-check
    rule bill.sum "Sound." requires recorded is 1 figure or else "Unsound."
    """
    assert judge(rules, cross=3, check=2).verdict == "pass"
