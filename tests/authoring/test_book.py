"""The rulebook, read as a browser would read it."""

import re

import pytest

from book_pages import Page, printed
from support import RULES, load_rules, run, write_rules
from validator.authoring.book import book
from validator.authoring.book.instrument import Instrument
from validator.language import syntax
from validator.language.parser import parse
from validator.rulebooks.library import Library

SHOP = """
clause 10 "Later"
document order "An order"
fact unit_price is measured in dollars
fact a is a number
fact b is a number
fact c is a number
rule order.later "A later duty." requires a is 1 or else "No."
clause 2 "Earlier"
define price_cap as $20
rule order.price "The price is capped."
  applies when a exceeds 0 and (b is 1 or c is not given)
  requires unit_price is at most price_cap or else "It is {unit_price}."
    but review when a is 7 saying "Ask."
example "a cent over" given a is 1, unit_price is $20.01 expect fail
"""


@pytest.mark.parametrize("name", sorted(p.name for p in RULES.iterdir() if p.name != "common"))
def test_a_shipped_book_is_whole_and_every_link_leads_into_it(name):
    rulebook = Library().rulebook(name)
    page = Page(html := book(rulebook))
    in_print = printed(re.sub(r'<ol class="readings">.*?</ol>', "", html, flags=re.DOTALL))
    assert len(page.ids) == len(set(page.ids))
    assert set(page.links) <= {f"#{id_}" for id_ in page.ids}
    assert not page.tags & {"script", "link", "img"}
    assert str(RULES) not in page.text
    written = [node for file in rulebook.arrangement.files for node in parse(file).statements]
    assert {syntax.Rule, syntax.Reading} <= set(map(type, written))
    for node in written:
        if isinstance(node, syntax.Rule | syntax.Definition):
            assert node.span.words in page.text
        elif isinstance(node, syntax.Reading):
            assert " ".join(node.text.split()) in in_print
        elif isinstance(node, syntax.Example):
            assert node.title in page.text


def test_a_rule_is_one_statement_with_its_names_linked(tmp_path):
    html = book(load_rules(tmp_path, SHOP))
    text = printed(html)
    assert (
        "This applies only if all of these hold: a exceeds 0 b is 1 or c is not given"
        " The unit price must be at most the price cap ($20). If not, the outcome is fail,"
        " but it is review if a is 7."
    ) in text
    assert "requires" not in text
    assert '<a href="#fact-order-unit-price">unit price</a>' in html
    assert '<a href="#definition-price-cap">price_cap</a>' in html
    assert text.index("The price is capped.") < text.index("A later duty.")


@pytest.mark.parametrize(
    ("written", "told"),
    [
        ("a - (b - c)", "a−(b−c)"),
        ("a - b - c", "a−b−c"),
        ("(a + b) * c", "(a+b)×c"),
        ("(1 + a) * (1 - b)", "(1+a)(1−b)"),
        ("a + b / c", "a+{b}/{c}"),
        ("(a + b) / c", "{a+b}/{c}"),
        ("-a + b", "(−a)+b"),
        ("-(a + b)", "−(a+b)"),
        ("(a * b) to the power of (c + 1)", "{(a×b)}^{c+1}"),
        ("square root of (a + b) + c", "√{a+b}+c"),
        ("lesser of (a, b + 1) * c", "the lesser of (a; b+1)×c"),
        ("(a + b) rounded to the nearest 1", "(a+b) rounded to the nearest 1"),
        ("a + (b rounded to the nearest 1)", "a+(b rounded to the nearest 1)"),
        ("(a or failing that b) + c", "(a if it is given, and otherwise b)+c"),
        ("any of (a is 1, b is 2)", "a is 1 or b is 2"),
        ("not (a is 1 or b is 2)", "it is not so that (a is 1 or b is 2)"),
        ("not a is 1 or b is 2", "a is not 1 or b is 2"),
        ("not a exceeds 1 or b is 2", "(it is not so that a exceeds 1) or b is 2"),
    ],
)
def test_the_words_keep_the_grouping(tmp_path, written, told):
    assert f"X means {told}." in printed(book(load_rules(tmp_path, f"{SHOP} define x as {written}")))


def test_a_worked_in_definition_keeps_its_brackets_and_its_reading(tmp_path):
    rules = f"""{SHOP}
    define margin (cost is a number) as cost - b reading "Net of b."
    the name a reads "area" with the symbol "A_t"
    the name b reads "base" with the symbol "B_{{t-1}}^i"
    rule order.margin "Enough." requires c * margin (a) exceeds 2 - margin (1) or else "No."
    """
    text = printed(book(load_rules(tmp_path, rules)))
    assert (
        "c×({A}_{t}−{B}_{t−1}^{i})>2−(1−{B}_{t−1}^{i}) If not, the outcome is fail. Reading 1 Net of b."
        in text
    )
    assert "{A}_{t} is the area" in text


def test_a_fact_says_whose_it_is_where_two_share_a_name(tmp_path):
    rules = """
    clause 1 document order "An order"
    list bills of bill fact amount is a number list payments of payment fact amount is a number end end
    rule order.paid for each bill "Paid." requires sum of (amount for each payment) is amount or else "No."
    """
    told = "(The sum of the payment’s amount, over each payment of the bill) must be the bill’s amount."
    assert told.casefold() in printed(book(load_rules(tmp_path, rules))).casefold()


def test_a_deadline_stands_under_its_clause_and_a_cross_check_apart(tmp_path):
    rules = f"""{SHOP}
    fact sent_on is a date
    cross-check order.sane "Sane." requires a is at least 0 or else "No."
    the deadline order.reply for "The shop" to "Reply" falls on 5 days after sent_on
    """
    text = printed(book(load_rules(tmp_path, rules), clauses=["2"]))
    law, _, ours = text.partition("Our own checks")
    assert "“Reply” falls to “The shop”, and its last day is 5 days after the date sent." in law
    assert "Sane." in ours
    assert "Sane." not in law


CHANGED = """
clause 1 document bills "Bills"
list bills of bill, in order of sent_on fact sent_on is a date fact fee is a number end
carry forward total for each bill as earlier starting with 7
define total for each bill as earlier + fee
define cap for each bill as 10
rule bill.cap for each bill "Capped." requires total is at most cap or else "No."
clause 2 exception to bill.cap pass when fee is 3 saying "Excused."
clause 3 amendment to cap when sent_on is on or after 1 July 2025 then 20
clause 4 amendment to bill.cap when sent_on is on or after 1 July 2026 "Free." requires fee is 0 or else "No."
"""


@pytest.mark.parametrize(
    ("clause", "told"),
    [
        ("1", "but it is pass (under 2) if the fee is 3."),
        ("1", "the date sent is on or after 1 July 2025 20 (under 3) otherwise 10"),
        ("1", "If the date sent is on or after 1 July 2026, the amendment under 4 applies instead."),
        ("1", "The fee must be 0."),
        ("1", "or in the first row 7"),
        ("2", "If the fee is 3, “Capped.” gives pass where it is not met."),
        ("3", "If the date sent is on or after 1 July 2025, the cap is 20."),
        ("4", "this replaces the rule under 1"),
    ],
)
def test_exceptions_amendments_and_carried_values_are_told_under_each_clause(tmp_path, clause, told):
    rulebook = load_rules(tmp_path, CHANGED)
    assert told in printed(book(rulebook, clauses=[clause]))
    assert told in printed(book(rulebook))


def test_a_reading_after_a_module_is_about_the_modules_rule(tmp_path):
    (tmp_path / "common").mkdir()
    (tmp_path / "common" / "pair.rules").write_text(
        'rule order.first "A." requires a is 1 or else "No."'
        ' rule order.second "B." requires b is 1 or else "No."'
    )
    arrangement = load_rules(tmp_path, f'{SHOP} use common/pair reading "Open."').arrangement
    assert [provision.id for provision in arrangement.provisions if provision.readings] == ["order.first"]


def test_an_example_shows_its_real_outcome(tmp_path):
    holding = Page(book(load_rules(tmp_path, SHOP))).text
    broken = Page(book(load_rules(tmp_path, SHOP.replace("expect fail", "expect pass")))).text
    for text in (holding, broken):
        assert "fail a cent over" in text
        assert "It is $20.01." in text
    assert "does not hold" in broken
    assert "does not hold" not in holding


def test_markup_stays_text(tmp_path):
    rules = """
    clause 1 "@" not checked because "@" reading "@"
    table notes of entry keyed by code "@" fact code is text "@" end
    document order "@"
    fact a is usually one of ("@"), by default "@" "@"
    decide d when a is "@" then "@" otherwise "@{a}"
    the name d reads "@" with the symbol "@_@"
    rule order.a about "@" "@" # @
      requires a is not d or else "@ {a}"
    example "@" given a is "@" expect fail
    """
    heading = 'arrangement "@" source "@" years begin on 1 July notice "@"'
    mark = "</title></pre><script>x</script>&amp;"
    write_rules(tmp_path, rules.replace("@", mark), heading=heading.replace("@", mark))
    (tmp_path / "trial" / "tables").mkdir()
    table = "table: notes\nsource: '<img src=source>'\nrows: [{code: '<img src=cell>'}]\n"
    (tmp_path / "trial" / "tables" / "notes.yaml").write_text(table)
    page = Page(
        book(Library(tmp_path).rulebook("trial"), instrument=Instrument("<img>", f"1 A {mark}\n{mark}"))
    )
    assert not page.tags & {"script", "img"}
    for text in (
        f"a is “{mark}”",
        "<img src=source>",
        "<img src=cell>",
    ):
        assert text in page.text


def test_the_digest_follows_the_rules_and_not_their_folder(tmp_path):
    here, there, changed = (
        Page(book(load_rules(tmp_path / folder, text))).text.split("SHA-256 of the rules ")[1][:64]
        for folder, text in (("a", SHOP), ("b", SHOP), ("c", SHOP.replace("as $20", "as $19")))
    )
    assert here == there != changed


def test_the_command_writes_the_book_but_never_over_a_rule_file(tmp_path):
    rules = write_rules(tmp_path / "rules", SHOP)
    assert run("book", "trial", "--rules", rules, "--output", tmp_path / "book.html").exit_code == 0
    assert "The price is capped." in (tmp_path / "book.html").read_text(encoding="utf-8")
    assert run("book", "trial", "--rules", rules, "--output", rules / "trial" / "main.rules").exit_code == 2
    assert (rules / "trial" / "main.rules").read_text().endswith(SHOP)


def test_a_column_of_figures_lines_up_and_the_register_links_to_each_clauses_own_rule():
    html = book(Library().rulebook("multinet-2023"))
    assert '<td class="figure">$11.7510</td>' in html
    register = html.partition('<h2 id="register">')[2]
    assert len(set(re.findall(r'href="([^"]*)">tariff\.factors<', register))) == 3  # Boxes 2, 5 and 6.
