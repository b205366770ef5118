import ast
import re

import pytest

from app.console.languages import language_for, language_named
from app.console.service_words import SENTENCES
from millpool.domain.booked.changing.differences import DETAILS
from tests.support.catalogues import CATALOGUES, catalogue_in, texts
from tests.support.problems import DATA, ROOT, at, market, offer, order, read, routed, solved, step


def places(text):
    return set(re.findall(r"%\(\w+\)s|%%", text))


@pytest.mark.parametrize("path", CATALOGUES, ids=lambda path: path.parts[-3])
def test_a_catalogue_has_every_text_and_no_other_with_the_same_places(path):
    catalogue = [message for message in catalogue_in(path) if message.id]
    wanted = {message.id for message in texts() if message.id}
    assert {message.id for message in catalogue} == wanted, "Run `make translations`"
    for message in catalogue:
        source, own = (x[-1] if message.pluralizable else x for x in (message.id, message.string))
        assert own, source
        assert places(own) == places(source), source


@pytest.mark.parametrize(
    ("header", "tag"),
    [
        ("", "en"),
        ("zh-CN,zh;q=0.9,en;q=0.8", "zh-Hans"),
        ("de, ZH-Hant-TW;q=0.5, en;q=0.4", "zh-Hans"),
        ("en-US,zh", "en"),
        ("zh;q=0, fr", "en"),
        ("zh;q=nan, *, ../../x", "en"),
    ],
)
def test_the_language_is_the_browsers_most_wanted(header, tag):
    assert language_for(header).tag == tag


def test_the_listed_sentences_are_still_those_of_the_services():
    files = [path for name in ("app", "millpool") for path in (ROOT / name).rglob("*.py")]
    nodes = (
        n for p in files if p.name != "service_words.py" for n in ast.walk(ast.parse(p.read_text()))
    )
    source = "\n".join(
        n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)
    )
    whole = [own for own in SENTENCES if own.endswith(".") and "marked d" not in own]
    assert [own for own in whole if own not in source] == []
    assert set(DETAILS.values()) <= set(SENTENCES)


def test_reasons_are_translated_with_their_figures_and_users_words_are_not():
    orders = [order("a", hours=500), order("b", due=at(5), ready=at(1)), order("c", due=at(-1))]
    orders += [order("d", resource_type="by the due date"), order("e", requires=["X1"])]
    orders += [routed("f", steps=[step(wait_hours=90), step()], due=at(50))]
    orders += [order("g", volume=30, quantity=1), order("h", quoted_only=True)]
    edges = [read(path) for path in (DATA / "edge").glob("*.json") if path.stem != "expected"]
    plans = [solved(document) for document in (market([offer()], orders), *edges)]
    said = {u.order: language_named("zh").say(u.detail) for plan in plans for u in plan.unplaced}
    assert "'by the due date'" in said.pop("d")
    assert "2097年1月7日 12:00" in said["b"]
    assert len(said) > 8
    assert {word for text in said.values() for word in re.findall("[a-z]{3,}", text)} <= {"turning"}
