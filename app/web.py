"""The web application: the API and the console, on one set of services."""

import json

from fastapi import FastAPI

from app.api.application import create_app
from app.console.site import add_console
from app.services.transactions import Service
from app.settings import Settings


def create_site(service: Service) -> FastAPI:
    app = create_app(service)
    add_console(app)
    return app


if __name__ == "__main__":
    print(json.dumps(create_site(Service(Settings())).openapi(), indent=1))
