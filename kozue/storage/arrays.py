"""Named arrays as the bytes of an .npz file, which holds no pickle."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]
MAX_UNPACKED = 1 << 29  # bytes


def pack(arrays: Mapping[str, NDArray[Any]], compress: bool = True) -> bytes:
    buffer = io.BytesIO()
    (np.savez_compressed if compress else np.savez)(buffer, **arrays)  # type: ignore[arg-type]
    return buffer.getvalue()


def unpack(data: bytes) -> Arrays:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise ValueError(f"it unpacks to more than {MAX_UNPACKED >> 20} MiB")
            return {
                name.removesuffix(".npy"): np.lib.format.read_array(io.BytesIO(archive.read(name)))
                for name in archive.namelist()
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, MemoryError) as error:
        raise ValueError(f"it is not a whole .npz file: {error}") from None


def from_json(value: Any) -> NDArray[np.uint8]:
    return np.frombuffer(json.dumps(value, ensure_ascii=False).encode(), np.uint8)


def to_json(array: NDArray[np.uint8]) -> Any:
    return json.loads(array.tobytes())


def require(condition: object, fault: str) -> None:
    """Compiled kernels check no index, so whatever they read is checked when it is loaded."""
    if not condition:
        raise ValueError(fault)


def are_strings(values: object) -> bool:
    return isinstance(values, list) and set(map(type, values)) <= {str} and all(values)
