"""The Celery app. The broker carries only a job's id; SQL says who runs it."""

import os

from celery import Celery

from app.settings import Settings

TASK = "millpool.allocate"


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
        worker_cancel_long_running_tasks_on_connection_loss=False,
        # Publishing to a frozen Redis would hang without these; the sweeper tries again instead.
        task_publish_retry=False,
        broker_transport_options={
            "socket_timeout": 2,
            "socket_connect_timeout": 2,
            "max_retries": 0,
            # The sweeper sends lost jobs again, so Redis need not hear of acks. One that fails
            # to reach it keeps its prefetch slot for ever, and the worker takes no more jobs.
            "ack_emulation": False,
            "socket_keepalive": True,
        },
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
    )
    return app
