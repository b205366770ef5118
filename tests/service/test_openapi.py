import re

import pytest

from tests.support.api import OPERATOR_KEY


def operations(document):
    """In the order in which the docs page shows them."""
    found = [
        (path, method, about)
        for path, item in document["paths"].items()
        for method, about in item.items()
    ]
    tags = [tag["name"] for tag in document["tags"]]
    return sorted(found, key=lambda operation: tags.index(operation[2]["tags"][0]))


@pytest.fixture
def document(application):
    return application.openapi()


def test_every_route_parameter_and_field_has_a_description_and_an_example(document):
    for path, _, about in operations(document):
        assert about["description"], path
        for parameter in about.get("parameters", []):
            assert parameter.get("description"), (path, parameter)
            assert parameter.get("examples") or parameter["schema"].get("examples"), (
                path,
                parameter,
            )
    for name, schema in document["components"]["schemas"].items():
        for field, about in schema["properties"].items():
            assert about.get("description"), (name, field)
            assert about.get("examples") or "$ref" in str(about), (name, field)


def test_every_reference_resolves(document):
    named = set(re.findall(r"#/components/schemas/([^']+)", str(document)))
    assert named == set(document["components"]["schemas"])


def test_the_examples_succeed_from_top_to_bottom(api, document):
    for path, method, about in operations(document):
        for parameter in about.get("parameters", []):
            if parameter["in"] == "path":
                (example,) = parameter["examples"].values()
                path = path.replace(f"{{{parameter['name']}}}", example["value"])
        examples = (
            about.get("requestBody", {})
            .get("content", {})
            .get("application/json", {})
            .get("examples")
        )
        assert examples or "requestBody" not in about
        for example in (examples or {"none": {"value": None}}).values():
            headers = {"Authorization": f"Bearer {OPERATOR_KEY}"}
            response = api.http.request(method, path, json=example["value"], headers=headers)
            assert response.is_success, (method, path, response.text)
        if path.endswith("/stop"):
            api.run_job("round-1")


def test_the_docs_page_loads_nothing_from_elsewhere(api):
    page = api.http.get("/docs").text
    links = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(links) == 3
    assert all(link.startswith("/") and api.http.get(link).is_success for link in links)
