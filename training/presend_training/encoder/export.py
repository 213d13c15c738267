"""Between the network and its int8 ONNX file.

The graph is laid out here and not traced from torch. That gives onnxruntime's fused operators
directly, and keeps each weight's name, so that a shipped file can be read back and tuned further.
"""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper
from tokenizers import Tokenizer

from presend_training.encoder.batches import as_tensors, plan_batches
from presend_training.encoder.graph import FUSED, Graph
from presend_training.encoder.network import PIECE_SCALE, Network, with_weights
from presend_training.encoder.targets import TrainingRow

_SHAPE = (
    "vocab_size",
    "hidden_size",
    "num_hidden_layers",
    "num_attention_heads",
    "intermediate_size",
)
_EMBEDDING_RANGE = 127
# Log-odds for text that exits early: its scores are estimates, and must stay under any threshold.
_EXIT_CEILING, _NO_SPAN = -2.5, -10.0
_EMBEDDINGS = "body.embeddings"
_ROWS_FOR_RANGES = 600


def to_onnx(
    network: Network, tokenizer: Tokenizer, rows: Sequence[TrainingRow], cuts: Mapping[int, float]
) -> bytes:
    """Takes `ids` for texts of one length, and gives `message` and `tokens` log-odds.

    `rows` show the range of each layer's inputs. A text leaves after a layer in `cuts` if its gate
    is under that cut.
    """
    config, outputs = network.body.config, network.message_head.out_features
    weights = {name: tensor.numpy() for name, tensor in network.state_dict().items()}
    graph = Graph(weights, _input_ranges(network, tokenizer, rows[:_ROWS_FOR_RANGES]))
    languages: list[str] = []

    def onward(states: str, done: int) -> list[str]:
        if done == config.num_hidden_layers:
            weight = graph.add("Transpose", graph.constant("token_head.weight"))
            tokens = graph.add("MatMul", states, weight)
            tokens = graph.add("Add", tokens, graph.constant("token_head.bias"))
            return [graph.dense(graph.pooled(states), "message_head"), tokens]
        heads = network.body.encoder.layer[done].attention.self.num_attention_heads
        states = _layer(graph, states, f"body.encoder.layer.{done}", heads)
        rest = partial(onward, done=done + 1)
        if done + 1 not in network.exit_layers:
            return rest(states)
        number, pooled = network.exit_layers.index(done + 1), graph.pooled(states)
        if number == 0 and network.has_signals:
            languages.append(_languages(graph, pooled))
        cues = graph.add("ReduceMax", graph.linear(states, f"cues.{number}"), axes=[1], keepdims=0)
        hidden = graph.add("Add", graph.linear(pooled, f"exits.{number}.0"), cues)
        hidden = graph.add("Relu", hidden)
        estimate = graph.dense(hidden, f"exits.{number}.2")
        return _exit(graph, states, estimate, outputs, done + 1, cuts.get(done + 1, -np.inf), rest)

    message, tokens = onward(_embed(graph), 0)
    graph.add("Concat", message, *languages, axis=1, named="message")
    graph.add("Identity", tokens, named="tokens")

    describe = helper.make_tensor_value_info
    given = [describe("ids", TensorProto.INT64, ["texts", "length"])]
    answers = [describe(name, TensorProto.FLOAT, None) for name in ("message", "tokens")]
    model = helper.make_model(
        helper.make_graph(graph.nodes, "presend", given, answers, graph.tensors),
        opset_imports=[helper.make_opsetid("", 17), helper.make_opsetid(FUSED, 1)],
        ir_version=8,
    )
    shape = json.dumps({key: getattr(config, key) for key in _SHAPE})
    helper.set_model_props(model, {"shape": shape})
    return bytes(model.SerializeToString())


def from_onnx(data: bytes) -> Network:
    model = onnx.load_from_string(data)
    stored = {tensor.name: numpy_helper.to_array(tensor) for tensor in model.graph.initializer}
    weights = {}
    for name, weight in stored.items():
        if (scale := stored.get(f"{name}.scale")) is not None:
            weight = (weight * scale).T if scale.ndim == 1 else weight * scale
        weights[name] = torch.tensor(weight.astype(np.float32))
    shape = next(entry.value for entry in model.metadata_props if entry.key == "shape")
    return with_weights(json.loads(shape), weights)


def stored_cuts(data: bytes) -> dict[int, float]:
    return {
        int(found[1]): float(numpy_helper.to_array(tensor).item())
        for tensor in onnx.load_from_string(data).graph.initializer
        if (found := re.fullmatch(r"exit\.(\d+)\.cut", tensor.name))
    }


def _input_ranges(
    network: Network, tokenizer: Tokenizer, rows: Sequence[TrainingRow]
) -> dict[str, tuple[float, float]]:
    ranges: dict[str, tuple[float, float]] = {}

    def note(name: str, _: object, inputs: tuple[torch.Tensor]) -> None:
        low, high = ranges.get(name, (0.0, 0.0))
        ranges[name] = min(low, float(inputs[0].min())), max(high, float(inputs[0].max()))

    hooks = [
        module.register_forward_pre_hook(partial(note, name))
        for name, module in network.named_modules()
        if isinstance(module, torch.nn.Linear)
    ]
    with torch.no_grad():
        for batch in plan_batches(rows, tokenizer, 0):
            network(*as_tensors(batch)[:2])
    for hook in hooks:
        hook.remove()
    return ranges


def _exit(
    graph: Graph,
    states: str,
    estimate: str,
    outputs: int,
    layer: int,
    cut: float,
    rest: Callable[[str], list[str]],
) -> list[str]:
    """Only the texts whose gate reaches the cut go on. The others keep the exit's estimate."""
    name = f"exit.{layer}"
    ceiling = graph.constant(f"{name}.ceiling", [_EXIT_CEILING])
    floor = graph.constant(f"{name}.floor", [_NO_SPAN])
    estimates = [
        graph.add("Min", graph.columns(estimate, 0, outputs), ceiling),
        graph.add("Min", graph.add("ReduceMean", states, axes=[2]), floor),
    ]
    gates = graph.add(
        "ReduceMax", graph.columns(estimate, outputs, outputs + 1), axes=[1], keepdims=0
    )
    limit = graph.constant(f"{name}.cut", [cut])

    def go_on() -> list[str]:
        staying = graph.add("Not", graph.add("Less", gates, limit))
        rows = graph.add("Transpose", graph.add("NonZero", staying))
        pairs = zip(estimates, rest(graph.add("GatherND", states, rows)), strict=True)
        return [graph.add("ScatterND", early, rows, late) for early, late in pairs]

    all_leave = graph.add("Less", graph.add("ReduceMax", gates), limit)
    return graph.either(all_leave, lambda: [graph.add("Identity", e) for e in estimates], go_on)


def _languages(graph: Graph, pooled: str) -> str:
    table = graph.constant("piece_languages.weight", kind=np.float16)
    pieces = graph.add("Cast", graph.add("Gather", table, "ids"), to=TensorProto.DOUBLE)
    mean = graph.add("ReduceMean", pieces, axes=[1], keepdims=0)
    mean = graph.add("Cast", mean, to=TensorProto.FLOAT)
    odds = graph.add("Mul", mean, graph.constant("piece_scale", PIECE_SCALE))
    return graph.add("Mean", odds, graph.dense(pooled, "language_head"))


def _embed(graph: Graph) -> str:
    table, scales = graph.quantized(
        f"{_EMBEDDINGS}.word_embeddings.weight", _EMBEDDING_RANGE, transposed=False
    )
    whole = graph.add("Cast", graph.add("Gather", table, "ids"), to=TensorProto.FLOAT)
    words = graph.add("Mul", whole, graph.add("Gather", scales, "ids"))

    zero, one = (graph.constant(name, [n], np.int64) for n, name in enumerate(("zero", "one")))
    positions = graph.constant(f"{_EMBEDDINGS}.position_embeddings.weight")
    places = graph.add("Slice", positions, zero, graph.add("Shape", "ids", start=1))
    kinds = graph.constant(f"{_EMBEDDINGS}.token_type_embeddings.weight")
    others = graph.add("Add", places, graph.add("Slice", kinds, zero, one))
    return graph.normalized_sum(words, others, f"{_EMBEDDINGS}.LayerNorm")


def _layer(graph: Graph, states: str, name: str, heads: int) -> str:
    parts = [graph.linear(states, f"{name}.attention.self.{p}") for p in ("query", "key", "value")]
    attended = graph.add("MultiHeadAttention", *parts, domain=FUSED, num_heads=heads)
    mixed = graph.linear(attended, f"{name}.attention.output.dense")
    states = graph.normalized_sum(mixed, states, f"{name}.attention.output.LayerNorm")
    wide = graph.add("Gelu", graph.linear(states, f"{name}.intermediate.dense"), domain=FUSED)
    narrow = graph.linear(wide, f"{name}.output.dense")
    return graph.normalized_sum(narrow, states, f"{name}.output.LayerNorm")
