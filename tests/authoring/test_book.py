"""The rulebook, read as a browser would read it."""

import re
from html.parser import HTMLParser

import pytest

from support import RULES, load_rules, run, write_rules
from validator.authoring.book import book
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


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.ids, self.links, self.pieces = set(), [], [], []
        self.feed(html)
        self.text = " ".join("".join(self.pieces).split())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.ids += [value for name, value in attrs if name == "id"]
        self.links += [value for name, value in attrs if name in ("href", "src")]
        self.pieces.append(" " if tag in ("dd", "dt", "li", "p", "td") else "")

    def handle_data(self, data):
        self.pieces.append(data)


@pytest.mark.parametrize("name", sorted(p.name for p in RULES.iterdir() if p.name != "common"))
def test_a_shipped_book_is_whole_and_every_link_leads_into_it(name):
    rulebook = Library().rulebook(name)
    page = Page(book(rulebook))
    assert len(page.ids) == len(set(page.ids))
    assert set(page.links) <= {f"#{id_}" for id_ in page.ids}
    assert not page.tags & {"script", "link", "img"}
    assert str(RULES) not in page.text
    written = [node for file in rulebook.arrangement.files for node in parse(file).statements]
    assert {syntax.Rule, syntax.Reading} <= set(map(type, written))
    for node in written:
        if isinstance(node, syntax.Rule | syntax.Definition):
            assert node.span.words in page.text
        elif isinstance(node, syntax.Reading):  # In the opening list, and beside what it reads.
            assert page.text.count(" ".join(node.text.split())) >= 2
        elif isinstance(node, syntax.Example):
            assert node.title in page.text


def test_a_rule_is_told_in_words_with_its_names_linked(tmp_path):
    html = book(load_rules(tmp_path, SHOP))
    text = Page(html).text
    assert (
        "Applies when all of these hold: a exceeds 0 at least one of these holds: b is 1 c is not given"
        in text
    )
    assert "Requires that unit price is at most price cap If not the outcome is fail" in text
    assert "Except that it is review if a is 7" in text
    assert '<a href="#fact-order-unit-price">unit price</a>' in html
    assert '<a href="#definition-price-cap">price_cap</a>' in html
    assert text.index("The price is capped.") < text.index("A later duty.")


@pytest.mark.parametrize(
    ("written", "told"),
    [
        ("a - (b - c)", "a minus (b minus c)"),
        ("a - b - c", "a minus b minus c"),
        ("(a + b) * c", "(a plus b) times c"),
        ("a + b / c", "a plus (b divided by c)"),
        ("-a + b", "(minus a) plus b"),
        ("lesser of (a, b + 1) * c", "the lesser of (a; b plus 1) times c"),
        ("(a or failing that b) + c", "(a if it is given, and otherwise b) plus c"),
        ("any of (a is 1, b is 2)", "at least one of these holds: a is 1 b is 2"),
        ("not (a is 1 or b is 2)", "it is not so that (a is 1 or b is 2)"),
    ],
)
def test_the_words_keep_the_grouping(tmp_path, written, told):
    assert (
        f"x means {told} As written" in Page(book(load_rules(tmp_path, f"{SHOP} define x as {written}"))).text
    )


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
    page = Page(book(Library(tmp_path).rulebook("trial")))
    assert not page.tags & {"script", "img"}
    for text in (
        f"Requires that a is not d If not the outcome is fail “{mark}",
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
