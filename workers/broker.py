"""The Celery app. The broker carries only a job's id; SQL says who runs it."""

import os
import socket

from celery import Celery

from app.settings import Settings

TASK = "millpool.allocate"

_KEEPALIVE = {"TCP_KEEPIDLE": 15, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}


def celery_app(settings: Settings) -> Celery:
    # Celery lets its own variables, perhaps meant for another program, override what it is given.
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[name]
    app = Celery("millpool", broker=settings.broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue="millpool",
        task_ignore_result=True,
        # A busy worker holds back no second job. A message that comes twice finds no claim.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
        worker_enable_remote_control=False,
        # This cancels only tasks that ack late, so none of ours. Left off, it warns at each outage.
        worker_cancel_long_running_tasks_on_connection_loss=True,
        # Publishing to a frozen Redis would hang without these; the sweeper tries again instead.
        task_publish_retry=False,
        broker_transport_options={
            "socket_timeout": 2,
            "socket_connect_timeout": 2,
            "max_retries": 0,
            # The sweeper sends lost jobs again, so Redis need not hear of acks. One that fails
            # to reach it keeps its prefetch slot for ever, and the worker takes no more jobs.
            "ack_emulation": False,
            # A broker that vanishes without closing its connections is noticed within a minute.
            "socket_keepalive": True,
            "socket_keepalive_options": {
                getattr(socket, name): value
                for name, value in _KEEPALIVE.items()
                if hasattr(socket, name)
            },
        },
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
    )
    return app
