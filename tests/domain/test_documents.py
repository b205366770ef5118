import json
from decimal import Decimal

import pytest

from millpool import InvalidInputError, Problem, read_document
from millpool.domain.model.orders import Order
from millpool.domain.model.values import resource_key
from tests.support.problems import market, offer, order, supplier


def faults_in(content):
    with pytest.raises(InvalidInputError) as caught:
        read_document(
            Problem, content if isinstance(content, bytes) else json.dumps(content).encode()
        )
    return {fault.path: fault.message for fault in caught.value.faults}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_file_reads_the_same_in_each_encoding(encoding):
    document = market([offer(resource_type="车削")])
    content = json.dumps(document, ensure_ascii=False).encode(encoding)
    assert read_document(Problem, content) == Problem(**document)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (b'{"start":\n  oops}', "line 2, column 3"),
        (b'{"start": "\xe9"}', "not UTF-8"),
        (b"[" * 100_000, "limit of 20 levels"),
        (b"1" * 5_000, "too many digits"),
        (b'{"orders": [], "orders": []}', "'orders' stands twice"),
        (b"[]", "should be an object"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_gets_its_cause(content, cause):
    assert cause in faults_in(content)[""]


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("hours", -1, "greater than 0"),
        ("hours", float("nan"), "finite"),
        ("hours", float("inf"), "finite"),
        ("hours", "1e-999999999", "6 decimal places"),
        ("hours", True, "Decimal"),
        ("priority", 2**31, "less than"),
        ("due", "2027-01-04T00:00:00", "with an offset"),
        ("due", 1_800_000_000, "RFC 3339"),
        ("due", "0001-01-01T00:00:00+08:00", "1970"),
        ("due", "9999-12-31T23:00:00-08:00", "9999"),
        ("resource_type", "a\0b", "control"),
        ("resource_type", "\ud800", "unicode"),
        ("resource_type", "  ", "blank"),
        ("id", "a/b", "slash"),
        ("colour", "red", "Unknown field"),
        ("customer", "nobody", "Unknown customer 'nobody'"),
    ],
    ids=ascii,
)
def test_a_bad_field_is_named_with_its_cause(field, value, cause):
    document = market()
    document["orders"][0][field] = value
    assert cause in faults_in(document)[f"orders[0].{field}"]


def test_every_inconsistency_is_listed_at_once():
    document = market(
        [offer(), offer()],
        [order("A", reference="1"), order(reference="1", excluded_suppliers=["X"])],
    )
    document["distances"] *= 2
    assert set(faults_in(document)) == {
        "offers[1].id",
        "orders[1].reference",
        "orders[1].excluded_suppliers[0]",
        "distances[1].customer",
    }


def test_binary_noise_is_not_taken_for_precision():
    problem = Problem(**market([offer(hours=0.1 + 0.2, price_per_hour=173 * 0.001)]))
    assert (problem.offers[0].hours, problem.offers[0].price_per_hour) == (
        Decimal("0.3"),
        Decimal("0.173"),
    )


def test_money_is_written_as_text_and_times_in_utc():
    problem = Problem(
        **market([offer(price_per_hour=19.9)], [order(due="2027-01-04T08:00:00+08:00")])
    )
    written = json.loads(problem.model_dump_json())
    assert written["offers"][0]["price_per_hour"] == "19.90"
    assert written["orders"][0]["due"] == "2027-01-04T00:00:00Z"
    assert Problem(**written) == problem


def test_resource_types_match_whatever_their_case_spaces_and_normal_form():
    assert resource_key(" FRÄSEN\u00a0") == resource_key("fra\u0308sen") != resource_key("frasen")


def test_a_whole_number_may_be_written_with_a_point():
    document = market(orders=[order(priority=2.0)], suppliers=[supplier(trucks=3.0)])
    problem = read_document(Problem, json.dumps(document).encode())
    assert (problem.orders[0].priority, problem.suppliers[0].trucks) == (2, 3)


def test_a_number_with_too_many_places_is_rounded():
    order = Order.model_validate(
        {"id": "B", "customer": "C", "resource_type": "x", "due": "2037-01-01T00:00:00Z"}
        | {"volume": 2 / 3, "quantity": 90, "minutes_per_piece": 1 / 6}
    )
    assert (str(order.volume), str(order.minutes_per_piece)) == ("0.666667", "0.166666")
