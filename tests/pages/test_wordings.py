"""A message is defined once, has its Chinese, and can be read back from its stored English."""

import ast
import pickle
import re
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

import pytest
from pydantic import BaseModel, Field, ValidationError
from pydantic_core import PydanticKnownError

from app.console.languages import language_named
from app.console.saying import Audience, first_clauses
from app.console.stored_messages import all_wordings, recovered
from millpool.domain import errors
from millpool.domain.errors import faults_in
from millpool.domain.model.orders import Order
from millpool.domain.wording import (
    Input,
    Joint,
    Message,
    Pydantic,
    Record,
    Stale,
    Unplaced,
    Word,
    Wording,
    clauses,
)
from millpool.domain.wording.messages import KINDS
from tests.support.problems import DATA, ROOT, at, market, offer, order, read, routed, solved, step

NOON = datetime(2097, 1, 7, 12, tzinfo=ZoneInfo("Asia/Shanghai"))
SAMPLES = {
    "words": Word.ORDER(),
    "integer": 1200,
    "number": Decimal("1200.5"),
    "hours": Decimal("1200.25"),
    "time": NOON,
}
HOSTILE = """50% {id} %(id)s <b>'a' "b" \\n `hours`; has expired"""


def sample(wording):
    return wording(**{name: SAMPLES.get(own.kind, "X1") for name, own in wording.places.items()})


def say(text, language="zh", zone="UTC"):
    names = {"C": "East"}
    audience = Audience(
        language_named(language),
        {"hours": "Hours"},
        lambda kind, record: names.get(record, record),
        ZoneInfo(zone),
        2097,
    )
    return audience.say(text)


def english_in(text):
    return set(re.findall("[a-z]{3,}", text))


@cache
def source_trees():
    paths = (path for top in ("app", "millpool", "workers") for path in (ROOT / top).rglob("*.py"))
    return {str(path.relative_to(ROOT)): ast.parse(path.read_text()) for path in paths}


def test_each_wording_has_a_code_of_its_own_and_places_of_known_kinds():
    groups = Wording.__subclasses__()
    assert {type(wording) for wording in all_wordings()} == set(groups)
    assert len({group.__name__ for group in groups}) == len(groups)
    for group in groups:
        assert len(group.__members__) == len(group), group
    assert {own.kind for w in all_wordings() for own in w.places.values()} <= set(KINDS)


def test_each_wording_is_read_back_from_its_english():
    for wording in set(all_wordings()) - {Joint.TEXT}:
        message = sample(wording)
        found = recovered(str(message))
        assert (type(found), found) == (Message, message), wording
        assert say(found) == say(message), wording


def test_what_a_release_stored_still_reads_in_chinese():
    """The file only grows: a wording that is reworded stays beside its new form."""
    kept = (DATA / "stored_messages.txt").read_text().splitlines()
    assert len(kept) > 140
    names = {"hybrid", "milp"}
    assert [text for text in kept if english_in(say(text)) - names] == []


def test_a_clause_that_no_wording_says_leaves_the_others_readable():
    assert say("needs 5 h; the moon is full") == "需要 5 小时；the moon is full"  # noqa: RUF001


@pytest.mark.parametrize("keep", [lambda message: message, str], ids=["fresh", "stored"])
@pytest.mark.parametrize("language", ["en", "zh"])
def test_users_text_in_a_value_stays_as_it_was_typed(keep, language):
    message = clauses(
        Unplaced.NO_OFFER(type=HOSTILE), Stale.ORDER(id=HOSTILE, how=Stale.DUE_SOONER())
    )
    said = say(keep(message), language)
    assert said.count(HOSTILE) == 2
    assert bool(english_in(said.replace(HOSTILE, ""))) == (language == "en")


def test_a_flood_of_joining_words_is_given_up_on():
    text = "needs 5 h; " + "it is made and " * 250
    assert say(text).endswith("it is made and ")


def test_a_stored_time_is_shown_in_the_readers_zone_and_a_stored_id_by_its_name():
    stored = f"{Unplaced.NO_ROAD_TO_CUSTOMER(type='x', customer='C')}"
    stored += "; the earliest found is 7 January 2097 12:00 Asia/Shanghai"
    said = say(stored, "en", "Europe/Berlin")
    assert "has a distance to East; " in said
    assert said.endswith("; the earliest found is Mon 7 Jan 05:00")
    assert first_clauses(stored, -1).endswith("give both a location")


def test_too_few_hours_are_never_rounded_up_to_enough():
    said = [say(Unplaced.NEEDS(hours=Decimal(own)), "en") for own in ("9.999", "0.001")]
    assert said == ["needs 9.99 h", "needs 0.001 h"]


def test_a_message_keeps_its_values_between_processes():
    message = pickle.loads(pickle.dumps(Joint.AND_MORE(words=Record.LOT(id="L1"), count=2)))
    assert (message, message.values["words"].wording) == ("lot 'L1' (and 2 more)", Record.LOT)


def test_the_reasons_of_real_plans_leave_only_users_words_in_english():
    orders = [order("a", hours=500), order("b", due=at(5), ready=at(1)), order("c", due=at(-1))]
    orders += [order("d", resource_type="by the due date"), order("e", requires=["X1", "X2"])]
    orders += [routed("f", steps=[step(wait_hours=90), step()], due=at(50))]
    orders += [order("g", volume=30, quantity=1), order("h", quoted_only=True)]
    edges = [read(path) for path in (DATA / "edge").glob("*.json") if path.stem != "expected"]
    plans = [solved(document) for document in (market([offer()], orders), *edges)]
    said = {u.order: say(u.detail) for plan in plans for u in plan.unplaced}
    assert "“by the due date”" in said.pop("d")
    assert "1月7日 周一 12:00" in said["b"]
    assert len(said) > 8
    assert english_in(" ".join(said.values())) <= {"turning"}


def test_each_of_pydantics_wordings_is_one_of_its_errors_with_that_context():
    for wording in Pydantic:
        context = dict.fromkeys(wording.places, "'a'" if "words" in wording.value else 1)
        context |= {"pattern": "a"} if "pattern" in context else {}
        context |= {"error": "bad"} if "DATE" in wording.name else {}
        error = PydanticKnownError(wording.name.lower(), context or None)
        found = {"loc": (), "type": error.type, "msg": error.message(), "ctx": context}
        (fault,) = faults_in([found])
        assert (fault.message, fault.message.wording) == (error.message(), wording)


def test_pydantics_errors_keep_their_english_and_gain_their_values():
    class Sample(BaseModel):
        size: Annotated[float, Field(gt=0)]
        mode: Literal["a", "b", "c"]
        blob: bytes
        orders: list[Order]

    with pytest.raises(ValidationError) as caught:
        Sample(size=0, mode="d", blob=1, orders=[routed(steps=[step(resource_type=" ")])])
    size, mode, blob, blank, *_ = (fault.message for fault in faults_in(caught.value.errors()))
    assert (size, say(size)) == ("Input should be greater than 0", "应大于 0")
    assert (mode, say(mode)) == ("Input should be 'a', 'b' or 'c'", "应为 “a”或“b”或“c”")
    assert (blob, blob.wording) == ("Input should be a valid bytes", Input.OTHER)
    assert say(blank) == "文字不能为空白"


def test_each_wording_is_given_just_its_places():
    known = {wording.code: wording for wording in all_wordings()}
    calls = [
        (path, known[code], {own.arg for own in node.keywords})
        for path, tree in source_trees().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
        if (code := f"{getattr(node.func.value, 'id', '')}.{node.func.attr}") in known
    ]
    assert calls
    wrong = [
        (path, w) for path, w, given in calls if None not in given and given != w.places.keys()
    ]
    assert wrong == []


def test_each_wording_is_used():
    """Some are looked up by a kind, a status or an error's type. Old ones read what is stored."""
    used = {
        f"{getattr(node.value, 'id', '') or getattr(node.value, 'attr', '')}.{node.attr}"
        for tree in source_trees().values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
    }
    used |= {own.code for own in (*Pydantic, *Record, *Word)}
    used |= {Stale[kind].code for kind in ("ORDER", "OFFER", "SUPPLIER", "CUSTOMER", "CARRIER")}
    kept = {
        recovered(text).wording for text in (DATA / "stored_messages.txt").read_text().splitlines()
    }
    assert [own for own in all_wordings() if own.code not in used and own not in kept] == []


# Where a refusal's words stand among the arguments of what makes it.
WORDS_AT = {"Fault": 2, "Unreadable": 1, "refusal": -1, "fault": -1, "fault_at": -1}
WORDS_AT |= {name: 0 for name in vars(errors) if name.endswith("Error")} | {"OutOfTimeError": 0}
# A ValueError here is a validator's, and so a user's to read.
VALIDATORS = ("millpool/domain/model/", "millpool/messages/", "millpool/sheets/mappings.py")
# No page shows what these refuse.
UNSEEN = ("app/cli/", "app/db/", "app/settings.py", "millpool/client.py")
UNSEEN += ("app/services/monitoring/readiness.py",)


def is_bare(node, scope, depth=0):
    """Whether it is written out as a string, there or where a name in the scope is set."""
    match node:
        case ast.Constant(value=str()) | ast.JoinedStr():
            return True
        case ast.BinOp(left=one, right=two) | ast.IfExp(body=one, orelse=two):
            return is_bare(one, scope, depth) or is_bare(two, scope, depth)
        case (
            ast.Call(func=ast.Attribute(value=text))
            | ast.Call(func=ast.Name(id="printable"), args=[text])
        ):
            return is_bare(text, scope, depth)
        case ast.Name(id=name) if depth < 3:
            return any(
                is_bare(own.value, scope, depth + 1)
                for own in scope
                if any(getattr(target, "id", "") == name for target in own.targets)
            )
    return False


def bare_refusals(path, tree):
    makers = WORDS_AT | ({"ValueError": 0} if path.startswith(VALIDATORS) else {})
    constants = [node for node in tree.body if isinstance(node, ast.Assign)]
    for top in (own for node in tree.body for own in _members(node)):
        nodes = list(ast.walk(top))
        scope = constants + [node for node in nodes if isinstance(node, ast.Assign)]
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            place = makers.get(getattr(call.func, "id", "") or getattr(call.func, "attr", ""))
            words = [own.value for own in call.keywords if own.arg in ("message", "detail")]
            words += [] if place is None else call.args[place:][:1]
            if any(is_bare(own, scope) for own in words):
                yield f"{path}: {ast.unparse(call)}"


def _members(node):
    return node.body if isinstance(node, ast.ClassDef) else [node]


def test_no_refusal_that_a_page_can_show_is_a_bare_string():
    trees = (pair for pair in source_trees().items() if not pair[0].startswith(UNSEEN))
    assert [found for pair in trees for found in bare_refusals(*pair)] == []


@pytest.mark.parametrize(
    "source",
    [
        'raise ConflictError("It is gone.")',
        'def f(n):\n    why = f"{n} is gone"\n    yield Fault("id", "gone", why)',
        'WHY = "Gone"\ndef f():\n    raise errors.NotFoundError(WHY + ".")',
        'replace(fault, message="; ".join(parts))',
        'raise ValueError("Not so")',
    ],
)
def test_a_bare_refusal_is_noticed(source):
    assert len(list(bare_refusals("millpool/messages/new.py", ast.parse(source)))) == 1
