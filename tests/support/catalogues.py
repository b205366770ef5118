"""The console's texts, and its catalogues. `make translations` brings those in line with them."""

import io
import re

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from app.console.stored_messages import all_wordings
from tests.support.problems import ROOT

CATALOGUES = sorted((ROOT / "app" / "console" / "locales").glob("*/LC_MESSAGES/messages.po"))
_SOURCES = {
    "app/console": [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")],
    "millpool/sheets": [("plain_layout.py", "python")],
}


def texts():
    found = Catalog()
    for folder, methods in _SOURCES.items():
        options = {"**.html": {"silent": "false"}}
        for _, _, message, *_ in extract_from_dir(ROOT / folder, methods, options):
            found.add(message)
    for wording in all_wordings():
        found.add(wording.value, context=wording.code)
    return found


def catalogue_in(path):
    with path.open("rb") as file:
        return read_po(file, abort_invalid=True)


def save(catalogue, path):
    """Without Babel's blanks for names and addresses, or a date that would change at each run."""
    write_po(text := io.BytesIO(), catalogue, 0, True, ignore_obsolete=True, sort_output=True)
    blanks = rb'(?m)^"(Report-Msgid|POT?-|Last-Translator|Language-Team|Generated-By).*\n'
    path.write_bytes(re.sub(blanks, b"", text.getvalue()))


if __name__ == "__main__":
    for path in CATALOGUES:
        (catalogue := catalogue_in(path)).update(texts(), no_fuzzy_matching=True)
        save(catalogue, path)
