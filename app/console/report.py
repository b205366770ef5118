"""The plan view as one file that needs nothing else."""

import base64
import hashlib
from datetime import tzinfo
from importlib.resources import files

from markupsafe import Markup

from app.console.plan_view import Focus, PlanView
from app.console.rendering import render
from millpool.domain.plan import Plan
from millpool.domain.problem import Problem


def report_of(problem: Problem, plan: Plan, zone: tzinfo, currency: str | None) -> str:
    static = files("app.console") / "static"
    style, script = ((static / name).read_text("utf-8") for name in ("console.css", "report.js"))
    policy = (
        f"default-src 'none'; img-src data:; style-src {_hash(style)}; script-src {_hash(script)}"
    )
    view = PlanView(problem, plan, zone, Focus(), None)
    own = {"style": Markup(style), "script": Markup(script)}
    return render("report", view=view, zone=zone, currency=currency, policy=policy, **own)


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
