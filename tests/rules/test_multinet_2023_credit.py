"""Clause 6.5.1, worked out again in plain Python and compared with the rules on random requests."""

import random
from datetime import date
from itertools import pairwise

from working_days import as_written, business_days_after, days_after, near, step

from validator import check


def year_before(day):
    return day.replace(year=day.year - 1)


def random_statement(rng, number, due_on):
    amount, disputed = rng.randint(100, 999), rng.choice([0, 0, 40])
    paid_on = rng.choice(
        [due_on, near(rng, due_on), near(rng, due_on), near(rng, business_days_after(due_on, 15))]
    )
    parts = rng.choice([[amount]] * 6 + [[amount - disputed], [amount - disputed - 1], [50, amount - 50], []])
    payments = [{"paid_on": days_after(paid_on, n), "amount": part} for n, part in enumerate(parts)]
    return {
        "id": f"s{number}",
        "due_on": due_on,
        "amount": amount,
        "disputed_amount": disputed,
        "payments": payments,
    }


def random_request(rng):
    asked = days_after(date(2025, 4, 1), rng.randint(0, 400))
    ages = {rng.choice([rng.randint(-3, 400), rng.randint(363, 390), rng.randint(-1, 25)]) for _ in range(6)}
    request = {
        "requested_on": asked,
        "as_at": days_after(asked, rng.randint(0, 12)),
        "amount_requested": rng.randint(100, 999),
        "statements": [random_statement(rng, n, days_after(asked, -age)) for n, age in enumerate(ages)],
    }
    if rng.random() < 0.6:
        request["support"] = {
            "provided_on": near(rng, business_days_after(asked, 5)),
            "undrawn_amount": request["amount_requested"] - rng.choice([0, 1, 90]),
            "acceptable_form": rng.random() < 0.7,
        }
    return request


def grounds(request):
    """The statements that are part of a trigger that is met, and those that are if none lies between them."""
    asked = request["requested_on"]

    def missed(statement, day):
        paid = sum(payment["amount"] for payment in statement["payments"] if payment["paid_on"] <= day)
        return year_before(asked) <= day < asked and paid < statement["amount"] - statement["disputed_amount"]

    statements = sorted(request["statements"], key=lambda s: s["due_on"])
    late = [s for s in statements if missed(s, s["due_on"])]
    pairs = [pair for pair in pairwise(statements) if all(s in late for s in pair)]
    neighbours = [s for a, b in pairs if (b["due_on"] - a["due_on"]).days <= 45 for s in (a, b)]
    very_late = [s for s in statements if missed(s, business_days_after(s["due_on"], 15))]
    return (late if len(late) >= 3 else []) + neighbours + very_late, [s for pair in pairs for s in pair]


def worked_out(request):
    """Each rule's outcome, and its expected value where it has one."""
    answers = dict.fromkeys(["amount", "provided", "form", "undrawn"], ("not_applicable", None))
    shown, doubtful = grounds(request)
    if not (triggers := shown or doubtful):
        return answers | {"trigger": ("fail", None)}
    cap = max(triggers, key=lambda s: s["due_on"])["amount"]
    support = request.get("support", {})
    due_on = business_days_after(request["requested_on"], 5)
    answers["trigger"] = "pass" if shown else "review", None
    answers["amount"] = "pass" if request["amount_requested"] <= cap else "fail", f"{cap}.00"
    answers["provided"] = step(support.get("provided_on"), due_on, request["as_at"])
    if support:
        least = min(cap, request["amount_requested"])
        answers["form"] = "pass" if support["acceptable_form"] else "fail", None
        answers["undrawn"] = "pass" if support["undrawn_amount"] >= least else "fail", f"{least}.00"
    return answers


def test_rules_agree_with_plain_working():
    rng = random.Random(651)
    for _ in range(40):
        request = random_request(rng)
        document = {"arrangement": "multinet-2023", "kind": "credit_support"} | as_written(request)
        found = {finding.rule: finding for finding in check(document, include_all=True).findings}
        for name, (outcome, expected) in worked_out(request).items():
            finding = found[f"credit.{name}"]
            assert finding.outcome == outcome, (name, document)
            assert expected is None or finding.expected == str(expected), (name, document)
