"""Starts onnxruntime: quiet, on one thread, and with its telemetry off."""

import os
from typing import Any

from presend.errors import BundleError


def open_session(data: bytes, name: str, *, is_optimized: bool = True) -> Any:
    # onnxruntime reads this once, at import.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    options = onnxruntime.SessionOptions()
    # A chat message is too small to share out, and idle threads would spin on Lambda's bill.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False
    if is_optimized:
        # It is laid out as it should run. Rewriting it slows both the start and each call.
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.log_severity_level = 4
    try:
        session = onnxruntime.InferenceSession(data, options, providers=["CPUExecutionProvider"])
    except Exception as error:  # Its errors share no narrower base.
        raise BundleError(f"{name} is not a model that onnxruntime can run: {error}") from error
    # Otherwise a failed call is printed, and tried again on a new session.
    session.disable_fallback()
    return session
