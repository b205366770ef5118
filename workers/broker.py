"""The Celery app. The broker carries only a job's id; SQL says who runs it."""

from celery import Celery

from app.settings import Settings

TASK = "millpool.allocate"


def celery_app(settings: Settings) -> Celery:
    app = Celery("millpool", broker=settings.broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue="millpool",
        task_ignore_result=True,
        # A busy worker then holds back no second job. A message that comes twice finds no claim.
        task_acks_late=True,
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
        },
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
    )
    return app
