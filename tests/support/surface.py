"""What programs rely on: the public names, and the OpenAPI document's promises."""

import inspect

import typer.main

import millpool
from app.cli.main import cli
from app.settings import Settings

_LOWER_LIMITS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
_UPPER_LIMITS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


def public_surface():
    """Commands, flags, settings, and Python names with their fields, methods and parameters."""
    names = {f"MILLPOOL_{name.upper()}" for name in Settings.model_fields}
    for name, command in typer.main.get_command(cli).commands.items():
        flags = [flag for p in command.params for flag in p.opts + p.secondary_opts]
        names |= {f"millpool {name} {flag}".strip() for flag in ["", *flags]}
    for name in millpool.__all__:
        thing = getattr(millpool, name)
        members = {"": thing} | {f".{k}": v for k, v in vars(thing).items() if k[0] != "_"}
        names |= {f"{name}.{field}" for field in getattr(thing, "model_fields", ())} | {name}
        for member, function in members.items():
            if inspect.isfunction(function):
                names |= {f"{name}{member}({p})" for p in inspect.signature(function).parameters}
    return sorted(names)


def breaks(old, new):
    """Yield each change from one OpenAPI document to the next that could break a client."""
    for path, operations in old["paths"].items():
        for method, before in operations.items():
            after, where = new["paths"].get(path, {}).get(method), f"{method.upper()} {path}"
            if after is None:
                yield f"{where} is gone"
            else:
                yield from _operation_breaks((old, new), before, after, where)


def _operation_breaks(documents, before, after, where):
    if lost := set(before.get("x-roles", ())) - set(after.get("x-roles", ())):
        yield f"{where} is closed to {lost}"
    yield from _schema_breaks(documents, _inputs(before), _inputs(after), where, is_sent=True)
    for status, answer in before["responses"].items():
        if status.startswith("2") and status not in after["responses"]:
            yield f"{where} no longer answers {status}"
        elif status in after["responses"]:
            pair = _contents(answer), _contents(after["responses"][status])
            yield from _schema_breaks(documents, *pair, f"{where} {status}", is_sent=False)


def _contents(message):
    forms = message.get("content", {})
    return {"properties": {name: form.get("schema", {}) for name, form in forms.items()}}


def _inputs(operation):
    """A request's parameters and body, as the fields of one object."""
    body = operation.get("requestBody", {})
    inputs = {f"{p['in']} {p['name']}": p for p in operation.get("parameters", ())}
    inputs["body"] = {"schema": _contents(body), "required": body.get("required")}
    return {
        "properties": {name: about["schema"] for name, about in inputs.items()},
        "required": [name for name, about in inputs.items() if about.get("required")],
    }


def _forms(document, schema):
    """A schema's alternatives, by type."""
    if "$ref" in schema:
        return _forms(document, document["components"]["schemas"][schema["$ref"].split("/")[-1]])
    if "anyOf" in schema:
        return {k: v for option in schema["anyOf"] for k, v in _forms(document, option).items()}
    return {schema.get("type"): schema}


def _schema_breaks(documents, before, after, where, is_sent):
    """What is sent may only get looser, and what is answered only stricter."""
    old, new = _forms(documents[0], before), _forms(documents[1], after)
    if old.keys() - new.keys() if is_sent else new.keys() - old.keys():
        yield f"{where} changed its type"
    if is_sent and "default" in before and not _is_kept(before["default"], after.get("default")):
        yield f"{where} changed its default"
    for kind in old.keys() & new.keys():
        before, after = old[kind], new[kind]
        yield from _value_breaks(before, after, where, is_sent)
        for name, field in before.get("properties", {}).items():
            if name in after.get("properties", {}):
                pair = field, after["properties"][name]
                yield from _schema_breaks(documents, *pair, f"{where}.{name}", is_sent)
            else:
                yield f"{where}.{name} is gone"
        if "items" in before:
            yield from _schema_breaks(documents, before["items"], after["items"], where, is_sent)


def _is_kept(old, new):
    """A default object may gain fields."""
    return old.items() <= new.items() if type(old) is type(new) is dict else old == new


def _value_breaks(before, after, where, is_sent):
    required = [set(schema.get("required", ())) for schema in (before, after)]
    if changed := required[1] - required[0] if is_sent else required[0] - required[1]:
        yield f"{where} changed whether {changed} is required"
    values = before.get("enum", [before.get("const")])
    if "enum" in after and not set(values) <= set(after["enum"]):
        yield f"{where} lost a value"
    if not is_sent:
        return
    for limit in _LOWER_LIMITS + _UPPER_LIMITS:
        sign = 1 if limit in _LOWER_LIMITS else -1
        if limit in after and (limit not in before or sign * after[limit] > sign * before[limit]):
            yield f"{where} has a tighter {limit}"
    if after.get("pattern", before.get("pattern")) != before.get("pattern"):
        yield f"{where} has another pattern"
