"""Logs on standard error: one JSON object a line, or plain text at a terminal."""

import logging
import sys

import structlog
from structlog.typing import Processor

from app.settings import Settings


def configure_logging(settings: Settings) -> None:
    is_text = settings.log_format == "text" if settings.log_format else sys.stderr.isatty()
    # Rich tracebacks would print local variables, and those can hold keys.
    text = structlog.dev.ConsoleRenderer(
        colors=sys.stderr.isatty(), exception_formatter=structlog.dev.plain_traceback
    )
    renderers: list[Processor] = [
        structlog.processors.format_exc_info,
        structlog.processors.JSONRenderer(),
    ]
    formatter = structlog.stdlib.ProcessorFormatter(
        foreign_pre_chain=[
            structlog.contextvars.merge_contextvars,
            structlog.stdlib.add_log_level,
            structlog.stdlib.add_logger_name,
            structlog.stdlib.ExtraAdder(),
            structlog.processors.TimeStamper(fmt="iso"),
        ],
        processors=[
            structlog.stdlib.ProcessorFormatter.remove_processors_meta,
            *([text] if is_text else renderers),
        ],
    )
    handler = logging.StreamHandler()
    handler.setFormatter(formatter)
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("millpool").setLevel(settings.log_level.upper())
    logging.captureWarnings(True)
