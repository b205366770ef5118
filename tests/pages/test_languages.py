import re

import pytest

from app.console.languages import language_for
from tests.support.catalogues import CATALOGUES, catalogue_in, texts


def places(text):
    return set(re.findall(r"%\(\w+\)s|%%|(?<={)\w+", text))


@pytest.mark.parametrize("path", CATALOGUES, ids=lambda path: path.parts[-3])
def test_a_catalogue_has_every_text_and_no_other_with_the_same_places(path):
    catalogue = [message for message in catalogue_in(path) if message.id]
    wanted = {(message.context, message.id) for message in texts() if message.id}
    assert {(message.context, message.id) for message in catalogue} == wanted, (
        "Run `make translations`"
    )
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
