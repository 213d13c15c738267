"""The function that SQS triggers. A message leaves its queue only once its result is in another."""

from functools import cache
from typing import Any

from aws_lambda_powertools.utilities.batch import (
    BatchProcessor,
    EventType,
    process_partial_response,
)
from aws_lambda_powertools.utilities.data_classes.sqs_event import SQSRecord

from presend.errors import SettingsError, StorageError
from presend.lambdas.startup import warm_up
from presend.queues.processor import process, score_together
from presend.runtime.aws import client_for, failures
from presend.runtime.settings import is_sam_local, location_setting
from presend.runtime.telemetry import Outcome, emit_metrics, log_failure, log_outcome
from presend.service.resources import Resources, open_resources
from presend.service.service import Service


def handler(event: Any, context: Any) -> Any:
    url = location_setting("PRESEND_RESULTS_QUEUE")
    if url is None:
        why = ", and `sam local` has no queue" if is_sam_local() else ""
        raise SettingsError(f"PRESEND_RESULTS_QUEUE is not set{why}")

    service = Service(_resources(), outcome := Outcome(route="queue"))
    bodies = (record.get("body", "") for record in event.get("Records", ()))
    score_together((body.encode(errors="replace") for body in bodies), service)

    def check(record: SQSRecord) -> None:
        result = process(record.body.encode(errors="replace"), record.message_id, service)
        try:
            with failures("send to the results queue"):
                _sqs().send_message(QueueUrl=url, MessageBody=result)
        except StorageError as error:
            log_failure("result not sent", error)
            raise

    processor = BatchProcessor(EventType.SQS, raise_on_entire_batch_failure=False)
    response = process_partial_response(event, check, processor, context)
    outcome.counts["FailedMessages"] = len(response["batchItemFailures"])
    outcome.finish(200)
    log_outcome(outcome)
    # With the public function's, so that trials and alarms see these messages too.
    emit_metrics(outcome, with_latency=False)
    return response


@cache
def _resources() -> Resources:
    return open_resources()


@cache
def _sqs() -> Any:
    return client_for("sqs", fail_fast=True)


warm_up(_resources)
