import pytest

from support import load_rules

RULES = """the name vat reads "VAT"
the name kg reads ""
the name vat_rate reads "rate of VAT"
document order "An order"
the name vat reads "sales tax"
"""


@pytest.mark.parametrize(
    ("name", "anywhere", "in_an_order"),
    [
        ("net_mass_kg", "net mass", "net mass"),
        ("vat_paid", "VAT paid", "sales tax paid"),
        ("old.vat_rate", "old rate of VAT", "old rate of VAT"),
    ],
)
def test_the_longest_and_nearest_label_words_each_part_of_a_name(tmp_path, name, anywhere, in_an_order):
    arrangement = load_rules(tmp_path, RULES).arrangement
    assert (arrangement.label(name), arrangement.label(name, arrangement.kind("order"))) == (
        anywhere,
        in_an_order,
    )


def test_a_job_belongs_to_the_kind_above_it(tmp_path):
    jobs = 'the job "Place an order" starts from a form "Fill it in."\n'
    jobs += 'document stock "The stock"\nthe job "Count the stock" starts from a file "Bring the list."\n'
    found = load_rules(tmp_path, RULES + jobs).arrangement.jobs
    assert [(job.title, job.description, job.kind.name, job.starts_from_form) for job in found] == [
        ("Place an order", "Fill it in.", "order", True),
        ("Count the stock", "Bring the list.", "stock", False),
    ]
