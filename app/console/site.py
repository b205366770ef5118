"""Adds the console to the application."""

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from app.console.pages import (
    files,
    home,
    jobs,
    offers,
    orders,
    parties,
    schedule,
    signing_in,
    uploads,
)

_PAGES = (signing_in, home, parties, offers, orders, schedule, jobs, uploads, files)
ROUTERS = [module.router for module in _PAGES]


def add_console(app: FastAPI) -> None:
    for router in ROUTERS:
        app.include_router(router)
    app.mount("/console/static", StaticFiles(packages=[("app.console", "static")]))
