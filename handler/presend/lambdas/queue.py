"""The function that SQS triggers. A message leaves its queue only once its result is in another."""

from functools import cache
from typing import Any

from aws_lambda_powertools.utilities.batch import (
    BatchProcessor,
    EventType,
    process_partial_response,
)
from aws_lambda_powertools.utilities.data_classes.sqs_event import SQSRecord

from presend.aws import client_for, failures
from presend.bundle.homes import find_home
from presend.errors import SettingsError, StorageError
from presend.lambdas.startup import INIT_SECONDS, warm_up
from presend.queues.core import QueueCore
from presend.review.desk import open_desk
from presend.settings import is_sam_local, location_setting, reload_seconds
from presend.telemetry import emit_metrics, log_failure, log_outcome


def handler(event: Any, context: Any) -> Any:
    url = location_setting("PRESEND_RESULTS_QUEUE")
    if url is None:
        why = ", and `sam local` has no queue" if is_sam_local() else ""
        raise SettingsError(f"PRESEND_RESULTS_QUEUE is not set{why}")

    def check(record: SQSRecord) -> None:
        result = _core().result_of(record.body.encode(errors="replace"), record.message_id)
        try:
            with failures("send to the results queue"):
                _sqs().send_message(QueueUrl=url, MessageBody=result)
        except StorageError as error:
            log_failure("result not sent", error)
            raise

    processor = BatchProcessor(EventType.SQS, raise_on_entire_batch_failure=False)
    with _core().batch() as outcome:
        response = process_partial_response(event, check, processor, context)
        outcome.counts["FailedMessages"] = len(response["batchItemFailures"])
    log_outcome(outcome)
    # With the public function's, so that trials and alarms see these messages too.
    emit_metrics(outcome, with_latency=False)
    return response


@cache
def _core() -> QueueCore:
    return QueueCore(find_home(impatient=True), reload_seconds(), open_desk(impatient=True))


@cache
def _sqs() -> Any:
    return client_for("sqs", impatient=True)


warm_up(lambda: _core().bundles.get(INIT_SECONDS))
