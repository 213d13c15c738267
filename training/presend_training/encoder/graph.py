"""Builds an ONNX graph from a network's named weights, one operator at a time.

A message must get the same answer in any batch. So the large products are in whole numbers with
fixed scales, and the small ones are in double precision.
"""

from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

import numpy as np
from onnx import TensorProto, helper, numpy_helper

FUSED = "com.microsoft"
# Processors without VNNI add pairs of products in 16 bits, which overflow above this.
_WEIGHT_RANGE = 64


class Graph:
    def __init__(
        self, weights: Mapping[str, np.ndarray], ranges: Mapping[str, tuple[float, float]]
    ) -> None:
        """`ranges` holds the lowest and the highest input of each linear layer."""
        self._weights, self._ranges = weights, ranges
        self.nodes: list[Any] = []
        self.tensors: list[Any] = []
        self._numbers = count()
        self._quantized_inputs: dict[str, tuple[str, str, str]] = {}

    def constant(self, name: str, value: Any = None, kind: Any = np.float32) -> str:
        array = np.array(self._weights[name] if value is None else value, kind, order="C")
        self.tensors.append(numpy_helper.from_array(array, name))
        return name

    def add(self, operator: str, *inputs: str, named: str = "", **attributes: Any) -> str:
        output = named or f"{operator}_{next(self._numbers)}"
        self.nodes.append(helper.make_node(operator, inputs, [output], **attributes))
        return output

    def quantized(self, name: str, limit: int, *, transposed: bool) -> tuple[str, str]:
        """Whole numbers, and a scale for each of the weight's rows."""
        weight = self._weights[name]
        scale = np.maximum(np.abs(weight).max(axis=1, keepdims=True), 1e-12) / limit
        whole = np.rint(weight / scale)
        if transposed:
            whole, scale = whole.T, scale[:, 0]
        return self.constant(name, whole, np.int8), self.constant(f"{name}.scale", scale)

    def linear(self, source: str, name: str) -> str:
        if source not in self._quantized_inputs:
            low, high = min(self._ranges[name][0], 0), max(self._ranges[name][1], 1e-6)
            step = (high - low) / 255
            scale = self.constant(f"{name}.input_scale", step)
            zero = self.constant(f"{name}.input_zero", round(-low / step), np.uint8)
            whole = self.add("QuantizeLinear", source, scale, zero)
            self._quantized_inputs[source] = whole, scale, zero
        whole, scale, zero = self._quantized_inputs[source]
        weight, scales = self.quantized(f"{name}.weight", _WEIGHT_RANGE, transposed=True)
        inputs = whole, weight, scale, scales, zero, "", self.constant(f"{name}.bias")
        return self.add("MatMulIntegerToFloat", *inputs, domain=FUSED)

    def dense(self, source: str, name: str) -> str:
        """A small layer, which is not quantized."""
        weight, bias = (self.constant(f"{name}.{k}", kind=np.float64) for k in ("weight", "bias"))
        wide = self.add("Cast", source, to=TensorProto.DOUBLE)
        return self.add(
            "Cast", self.add("Gemm", wide, weight, bias, transB=1), to=TensorProto.FLOAT
        )

    def normalized_sum(self, source: str, skipped: str, name: str) -> str:
        scale, shift = self.constant(f"{name}.weight"), self.constant(f"{name}.bias")
        # Two steps, since onnxruntime's fused SkipLayerNormalization is several times slower.
        total = self.add("Add", source, skipped)
        return self.add("LayerNormalization", total, scale, shift, epsilon=1e-12)

    def pooled(self, states: str) -> str:
        wide = self.add("Cast", states, to=TensorProto.DOUBLE)
        mean = self.add("ReduceMean", wide, axes=[1], keepdims=0)
        highest = self.add("ReduceMax", states, axes=[1], keepdims=0)
        return self.add("Concat", self.add("Cast", mean, to=TensorProto.FLOAT), highest, axis=1)

    def columns(self, source: str, start: int, end: int) -> str:
        name = f"columns_{next(self._numbers)}"
        parts = {"start": start, "end": end, "axis": 1}
        inputs = (self.constant(f"{name}.{key}", [value], np.int64) for key, value in parts.items())
        return self.add("Slice", source, *inputs)

    def either(self, condition: str, *branches: Callable[[], list[str]]) -> list[str]:
        """The two outputs of the first branch if the condition holds, and else of the second."""
        graphs = dict(zip(("then_branch", "else_branch"), map(self._branch, branches), strict=True))
        outputs = [f"If_{next(self._numbers)}" for _ in range(2)]
        self.nodes.append(helper.make_node("If", [condition], outputs, **graphs))
        return outputs

    def _branch(self, build: Callable[[], list[str]]) -> Any:
        outer, self.nodes = self.nodes, []
        outputs = [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in build()]
        inner, self.nodes = self.nodes, outer
        return helper.make_graph(inner, f"branch_{next(self._numbers)}", [], outputs)
