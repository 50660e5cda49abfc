"""Just enough of ONNX's wire format to hand ONNX Runtime a graph.

A model stores weights alone and its graphs are built here, so an uploaded one cannot name a file
or an operator. The `onnx` package would do this too, but is large and slow to import.
Field numbers are those of onnx.proto.
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import NDArray

from kozue.errors import KozueError, explain

_TYPES = {"float32": 1, "int8": 3, "int64": 7}
_OPSETS = {"": 17, "com.microsoft": 1}
_IR_VERSION = 8


class Graph:
    """Values are known by name. Each method adds some and returns their names."""

    def __init__(self) -> None:
        self._fields: list[bytes] = []

    def input(self, name: str, dtype: str) -> str:
        self._fields.append(_field(11, _value_info(name, dtype)))
        return name

    def constant(self, array: NDArray[Any]) -> str:
        name = f"c{len(self._fields)}"
        shape = [_field(1, size) for size in array.shape]
        data = array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes()
        kind = _field(2, _TYPES[array.dtype.name])
        self._fields.append(_field(5, b"".join([*shape, kind, _field(8, name), _field(9, data)])))
        return name

    def apply(self, operator: str, *inputs: str | NDArray[Any], **attributes: Any) -> str:
        return self.apply_many(operator, inputs, 1, attributes)[0]

    def split(self, value: str, parts: int) -> list[str]:
        return self.apply_many("Split", [value], parts, {"axis": -1})

    def apply_many(
        self,
        operator: str,
        inputs: Sequence[str | NDArray[Any]],
        outputs: int,
        attributes: Mapping[str, Any],
    ) -> list[str]:
        domain, _, kind = operator.rpartition(".")
        node = [_field(1, v if isinstance(v, str) else self.constant(v)) for v in inputs]
        names = [f"v{len(self._fields)}_{place}" for place in range(outputs)]
        node += [*(_field(2, name) for name in names), _field(4, kind), _field(7, domain)]
        node += [_field(5, _attribute(name, value)) for name, value in attributes.items()]
        self._fields.append(_field(1, b"".join(node)))
        return names

    def session(self, *outputs: str) -> Any:
        """Return a single-threaded session. Any number of threads may run it at once."""
        onnxruntime = _import_runtime()
        ends = [_field(12, _value_info(name, "float32")) for name in outputs]
        graph = b"".join([_field(2, "guide"), *self._fields, *ends])
        opsets = [
            _field(8, _field(1, name) + _field(2, number)) for name, number in _OPSETS.items()
        ]
        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        options.enable_mem_pattern = False  # it would keep a plan for every input shape
        options.log_severity_level = 4
        model = b"".join([_field(1, _IR_VERSION), *opsets, _field(7, graph)])
        return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])


def _import_runtime() -> Any:
    # Unless told so before it loads, ONNX Runtime starts an uploader of usage reports.
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    try:
        import onnxruntime
    except Exception as error:  # one built for another NumPy fails in several ways
        raise KozueError(
            f"ONNX Runtime cannot be imported ({explain(error)}). The model is not at fault."
            " Run `pip install --upgrade onnxruntime`, or parse with --no-guide"
        ) from error
    return onnxruntime


def _value_info(name: str, dtype: str) -> bytes:
    return _field(1, name) + _field(2, _field(1, _field(1, _TYPES[dtype])))


def _attribute(name: str, value: int | str) -> bytes:
    field, kind = (3, 2) if isinstance(value, int) else (4, 3)
    return _field(1, name) + _field(field, value) + _field(20, kind)


def _field(number: int, value: int | str | bytes) -> bytes:
    if isinstance(value, int):
        return _varint(number << 3) + _varint(value % (1 << 64))
    data = value.encode() if isinstance(value, str) else value
    return _varint(number << 3 | 2) + _varint(len(data)) + data


def _varint(number: int) -> bytes:
    groups = bytearray()
    while number > 0x7F:
        groups.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*groups, number])
