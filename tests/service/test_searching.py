from tests.support.problems import at, market, offer, order, supplier


def found(api, path, text):
    return [own["id"] for own in api.items(path, search=text)]


def test_records_are_found_by_any_part_in_any_case_and_wildcards_are_text(api):
    orders = [order("a", reference="PO-100%", part="Ölpumpe"), order("b", "D", reference="PO/1_0")]
    customers = [{"id": "C", "name": "南京水泵"}, {"id": "D"}]
    shops = [supplier(name="Riverside")]
    api.post("/imports", market([offer(reference="Mazak 2")], orders, shops, customers=customers))
    for text, ids in {
        "po": "ab",
        "0%": "a",
        "%": "a",
        "/1_": "b",
        "_": "b",
        "水泵": "a",
        "\\": "",
    }.items():
        assert found(api, "/orders", text) == list(ids), text
    assert found(api, "/orders", "öLPUMP") == ["a"]
    assert [found(api, "/offers", text) for text in ("AZA", "river", "turn", "x")] == [
        ["F"]
    ] * 3 + [[]]
    assert (found(api, "/suppliers", "SIDE"), found(api, "/customers", "南京")) == (["S"], ["C"])


def test_a_search_matches_only_what_its_caller_could_read(api, callers):
    assert len(found(callers["supplier"], "/lots", "secret")) == 2
    assert found(callers["rival supplier"], "/lots", "secret") == []
    assert found(callers["rival customer"], "/orders", "secret") == []
    api.post("/orders/own-B/cancel")
    assert callers["supplier"].items("/lots", search="secret", status="cancelled") == []


def test_a_comparison_names_the_settings_and_the_orders_that_moved(api):
    offers = [
        offer(hours=15),
        offer("G", "T", price_per_hour=150),
        offer("M", resource_type="milling"),
    ]
    api.post("/imports", market(offers, [order(hours=20), order("still", resource_type="milling")]))
    api.allocate(id="one", start=at(0))
    api.allocate(id="two", start=at(1), seed=5, rules={"max_suppliers": 1})
    both = api.get("/allocations/one/compare/two")
    second, (move,) = both["second"], both["moved"]
    assert (second["start"], second["options"]["seed"], second["rules"]["max_suppliers"]) == (
        at(1),
        5,
        1,
    )
    shops = [[part["supplier"] for part in move[side]["split"]] for side in ("first", "second")]
    assert (move["order"], shops) == ("B", [["S", "T"], ["T"]])
