"""Between the network and its int8 ONNX file.

The graph is laid out here and not traced from torch. That gives onnxruntime's fused operators
directly, and keeps each weight's name, so that a shipped file can be read back and tuned further.
"""

import json
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from typing import Any

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper

from presend_training.encoder.exits import Exit
from presend_training.encoder.network import Network, blank, resize

_FUSED = "com.microsoft"
_SHAPE = (
    "vocab_size",
    "hidden_size",
    "num_hidden_layers",
    "num_attention_heads",
    "intermediate_size",
)
# Processors without VNNI add pairs of products in 16 bits, which overflow above this.
_WEIGHT_RANGE = 64
_EMBEDDING_RANGE = 127
# Log-odds for text that exits early: its scores are guesses, and must stay under any threshold.
_EXIT_CEILING, _NO_SPAN = -2.5, -10.0
_EMBEDDINGS = "body.embeddings"


class _Graph:
    def __init__(self, weights: dict[str, np.ndarray]) -> None:
        self._weights = weights
        self.nodes: list[Any] = []
        self.tensors: list[Any] = []
        self.numbers = count()

    def constant(self, name: str, value: np.ndarray | None = None) -> str:
        value = self._weights[name] if value is None else value
        self.tensors.append(numpy_helper.from_array(np.ascontiguousarray(value), name))
        return name

    def add(self, operator: str, *inputs: str, named: str = "", **attributes: Any) -> str:
        output = named or f"{operator}_{next(self.numbers)}"
        self.nodes.append(helper.make_node(operator, inputs, [output], **attributes))
        return output

    def quantized(self, name: str, limit: int, *, transposed: bool) -> tuple[str, str]:
        """Whole numbers, and a scale for each of the weight's rows."""
        weight = self._weights[name]
        scale = np.maximum(np.abs(weight).max(axis=1, keepdims=True), 1e-12) / limit
        whole = np.rint(weight / scale).astype(np.int8)
        if transposed:
            whole, scale = whole.T, scale[:, 0]
        return self.constant(name, whole), self.constant(f"{name}.scale", scale.astype(np.float32))

    def linear(self, source: str, name: str) -> str:
        weight = self.quantized(f"{name}.weight", _WEIGHT_RANGE, transposed=True)
        bias = self.constant(f"{name}.bias")
        return self.add("DynamicQuantizeMatMul", source, *weight, "", bias, domain=_FUSED)

    def normalized_sum(self, source: str, skipped: str, name: str) -> str:
        scale, shift = self.constant(f"{name}.weight"), self.constant(f"{name}.bias")
        # Two steps, since onnxruntime's fused SkipLayerNormalization is several times slower.
        total = self.add("Add", source, skipped)
        return self.add("LayerNormalization", total, scale, shift, epsilon=1e-12)

    def dense(self, source: str, name: str, weights: dict[str, np.ndarray] | None = None) -> str:
        """A small layer, kept in full precision."""
        weight, bias = (weights[kind] if weights else None for kind in ("weight", "bias"))
        inputs = self.constant(f"{name}.weight", weight), self.constant(f"{name}.bias", bias)
        return self.add("Gemm", source, *inputs, transB=1)

    def pooled(self, states: str) -> str:
        pools = [
            self.add(kind, states, axes=[1], keepdims=0) for kind in ("ReduceMean", "ReduceMax")
        ]
        return self.add("Concat", *pools, axis=1)

    def branch(self, build: Callable[[], tuple[str, str]]) -> Any:
        outer, self.nodes = self.nodes, []
        outputs = [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in build()]
        inner, self.nodes = self.nodes, outer
        return helper.make_graph(inner, f"branch_{next(self.numbers)}", [], outputs)


def to_onnx(network: Network, exits: Sequence[Exit] = ()) -> bytes:
    """Takes `ids` for one window, with no padding. Gives `message` and `tokens` log-odds."""
    config = network.body.config
    graph = _Graph({name: tensor.numpy() for name, tensor in network.state_dict().items()})
    exit_after = {each.after_layer: each for each in exits}

    def onward(states: str, done: int) -> tuple[str, str]:
        if done == config.num_hidden_layers:
            weight = graph.add("Transpose", graph.constant("token_head.weight"))
            tokens = graph.add(
                "Add", graph.add("MatMul", states, weight), graph.constant("token_head.bias")
            )
            return graph.dense(graph.pooled(states), "message_head"), tokens
        heads = network.body.encoder.layer[done].attention.self.num_attention_heads
        states = _layer(graph, states, f"body.encoder.layer.{done}", heads)
        rest = partial(onward, states, done + 1)
        return (
            _unless_harmless(graph, states, exit_after[done + 1], rest)
            if done + 1 in exit_after
            else rest()
        )

    for source, name in zip(onward(_embed(graph), 0), ("message", "tokens"), strict=True):
        graph.add("Identity", source, named=name)

    describe = helper.make_tensor_value_info
    inputs = [describe("ids", TensorProto.INT64, [1, "length"])]
    outputs = [
        describe("message", TensorProto.FLOAT, [1, network.message_head.out_features]),
        describe("tokens", TensorProto.FLOAT, [1, "length", 1]),
    ]
    model = helper.make_model(
        helper.make_graph(graph.nodes, "presend", inputs, outputs, graph.tensors),
        opset_imports=[helper.make_opsetid("", 17), helper.make_opsetid(_FUSED, 1)],
        ir_version=8,
    )
    helper.set_model_props(
        model, {"shape": json.dumps({key: getattr(config, key) for key in _SHAPE})}
    )
    return bytes(model.SerializeToString())


def from_onnx(data: bytes) -> Network:
    model = onnx.load_from_string(data)
    network = blank(json.loads({entry.key: entry.value for entry in model.metadata_props}["shape"]))
    stored = {tensor.name: numpy_helper.to_array(tensor) for tensor in model.graph.initializer}
    weights = {}
    for name in network.state_dict():
        weight = stored[name].astype(np.float32)
        if (scale := stored.get(f"{name}.scale")) is not None:
            weight = (weight * scale).T if scale.ndim == 1 else weight * scale
        weights[name] = torch.tensor(weight)
    resize(network, weights)
    return network


def _unless_harmless(
    graph: _Graph, states: str, early_exit: Exit, rest: Callable[[], tuple[str, str]]
) -> tuple[str, str]:
    name = f"exit.{early_exit.after_layer}"

    def dense(source: str, part: str, layer: int, rows: slice = slice(None)) -> str:
        weights = {kind: early_exit.weights[f"{layer}.{kind}"][rows] for kind in ("weight", "bias")}
        return graph.dense(source, f"{name}.{part}", weights)

    def at_most(source: str, part: str, ceiling: float) -> str:
        return graph.add(
            "Min", source, graph.constant(f"{name}.{part}", np.array([ceiling], np.float32))
        )

    def leave() -> tuple[str, str]:
        guess = at_most(dense(hidden, "guess", 2, slice(-1)), "ceiling", _EXIT_CEILING)
        return guess, at_most(graph.add("ReduceMean", states, axes=[2]), "floor", _NO_SPAN)

    hidden = graph.add("Relu", dense(graph.pooled(states), "hidden", 0))
    cut = graph.constant(f"{name}.cut", np.array([early_exit.cut], np.float32))
    is_harmless = graph.add("Less", dense(hidden, "gate", 2, slice(-1, None)), cut)
    outputs = f"{name}.message", f"{name}.tokens"
    branches = {"then_branch": graph.branch(leave), "else_branch": graph.branch(rest)}
    graph.nodes.append(helper.make_node("If", [is_harmless], outputs, **branches))
    return outputs


def _embed(graph: _Graph) -> str:
    table, scales = graph.quantized(
        f"{_EMBEDDINGS}.word_embeddings.weight", _EMBEDDING_RANGE, transposed=False
    )
    whole = graph.add("Cast", graph.add("Gather", table, "ids"), to=TensorProto.FLOAT)
    words = graph.add("Mul", whole, graph.add("Gather", scales, "ids"))

    zero, one = (
        graph.constant(name, np.array([n], np.int64)) for n, name in enumerate(("zero", "one"))
    )
    length = graph.add("Shape", "ids", start=1)
    places = graph.add(
        "Slice", graph.constant(f"{_EMBEDDINGS}.position_embeddings.weight"), zero, length
    )
    kind = graph.add(
        "Slice", graph.constant(f"{_EMBEDDINGS}.token_type_embeddings.weight"), zero, one
    )
    return graph.normalized_sum(words, graph.add("Add", places, kind), f"{_EMBEDDINGS}.LayerNorm")


def _layer(graph: _Graph, states: str, name: str, heads: int) -> str:
    parts = [graph.linear(states, f"{name}.attention.self.{p}") for p in ("query", "key", "value")]
    attended = graph.add("MultiHeadAttention", *parts, domain=_FUSED, num_heads=heads)
    mixed = graph.linear(attended, f"{name}.attention.output.dense")
    states = graph.normalized_sum(mixed, states, f"{name}.attention.output.LayerNorm")
    wide = graph.add("Gelu", graph.linear(states, f"{name}.intermediate.dense"), domain=_FUSED)
    narrow = graph.linear(wide, f"{name}.output.dense")
    return graph.normalized_sum(narrow, states, f"{name}.output.LayerNorm")
