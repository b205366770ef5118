"""Adds the console to the application."""

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from app.console.pages import (
    carriers,
    facts,
    files,
    home,
    jobs,
    offers,
    ordering,
    orders,
    parties,
    plans,
    profiles,
    requests,
    schedule,
    search,
    signing_in,
    today,
    uploads,
)

_FOR_ALL = (signing_in, home, search, profiles, uploads, files)
# The first route that fits a path takes it, so `plans` precedes `jobs`, and `facts` comes last.
_PAGES = (
    *_FOR_ALL,
    parties,
    carriers,
    plans,
    jobs,
    orders,
    ordering,
    offers,
    today,
    schedule,
    requests,
    facts,
)
ROUTERS = [module.router for module in _PAGES]


def add_console(app: FastAPI) -> None:
    app.mount("/console/static", StaticFiles(packages=[("app.console", "static")]))
    for router in ROUTERS:
        app.include_router(router)
