"""Settings, read from MILLPOOL_* environment variables."""

import re
import ssl
from decimal import Decimal
from pathlib import Path
from typing import Literal, TypeVar
from zoneinfo import ZoneInfo

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from app.urls import with_certificate_check, with_credentials_encoded
from millpool.domain.errors import Fault, InvalidInputError, faults_in
from millpool.domain.model.values import RoadFactor, Text, TimeZone

Loaded = TypeVar("Loaded", bound=BaseSettings)


class _Display(BaseSettings):
    """All that a command needs to show another process's plan."""

    model_config = SettingsConfigDict(env_prefix="MILLPOOL_", env_ignore_empty=True, frozen=True)

    time_zone: TimeZone = "UTC"


class Settings(_Display):
    """A deployment's settings, each from the MILLPOOL_ variable of its name."""

    database_url: str = Field(default="sqlite:///millpool.db", repr=False)
    broker_url: str | None = Field(default=None, repr=False)
    operator_key: SecretStr | None = None
    threads: int | None = Field(default=None, ge=1, le=256)
    road_factor: RoadFactor = Decimal("1.3")
    log_format: Literal["json", "text"] | None = None
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    lease_seconds: float = Field(default=20, ge=1, le=3_600)
    max_attempts: int = Field(default=3, ge=1, le=100)
    max_queued_jobs: int = Field(default=100, ge=1)
    requests_per_minute: int = Field(default=60_000, ge=1)
    currency: Text | None = None
    allow_private_webhooks: bool = False
    webhook_ca_file: Path | None = None
    allow_insecure_cookies: bool = False

    @field_validator("database_url")
    @classmethod
    def _names_a_driver(cls, url: str) -> str:
        scheme, _, rest = url.partition("://")
        if scheme in ("postgres", "postgresql", "postgresql+psycopg"):
            return with_credentials_encoded(f"postgresql+psycopg://{rest}")
        if scheme not in ("sqlite", "sqlite+pysqlite") or rest in ("", "/", "/:memory:"):
            raise ValueError(
                "Input should be sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME"
            )
        return url

    @field_validator("broker_url")
    @classmethod
    def _names_redis(cls, url: str | None) -> str | None:
        if url is None:
            return None
        if not url.startswith(("redis://", "rediss://")) or re.search(";rediss?://", url):
            raise ValueError("Input should be one Redis URL, like redis://localhost:6379/0")
        url = with_credentials_encoded(url)
        return with_certificate_check(url) if url.startswith("rediss://") else url

    @field_validator("webhook_ca_file")
    @classmethod
    def _holds_certificates(cls, path: Path | None) -> Path | None:
        try:
            if path is not None:
                ssl.create_default_context(cafile=path)
        except OSError:
            raise ValueError("Input should be a readable file of PEM certificates") from None
        return path


def load_settings() -> Settings:
    return _loaded(Settings)


def load_time_zone() -> ZoneInfo:
    return ZoneInfo(_loaded(_Display).time_zone)


def _loaded(kind: type[Loaded]) -> Loaded:
    try:
        return kind()
    except ValidationError as error:
        faults = faults_in(error.errors(include_input=False))
        raise InvalidInputError.of(
            [Fault(f"MILLPOOL_{fault.path.upper()}", fault.code, fault.message) for fault in faults]
        ) from None
