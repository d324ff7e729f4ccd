"""Values as one line of JSON followed by raw bytes. Unlike a pickle, it cannot run code."""

import dataclasses
import datetime
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import PurePath
from typing import Any

import numpy as np
from pydantic import BaseModel

from rainatlas.wording import Markdown

# Decoding imports no other module, and builds only frozen dataclasses and pydantic models.
_OURS = re.compile(r"rainatlas(\.[a-z]\w*)+")


def encode(value: object) -> bytes:
    tail = bytearray()
    tree = _pack(value, tail)
    return json.dumps(tree, separators=(",", ":")).encode("ascii") + b"\n" + tail


def decode(content: bytes) -> Any:
    head, _, tail = content.partition(b"\n")
    return _unpack(json.loads(head), tail)


def _pack(value: object, tail: bytearray) -> object:
    """Whatever JSON lacks becomes a list that starts with a tag."""
    match value:
        case Markdown():
            return ["markdown", str(value)]
        case np.datetime64():
            return ["time", str(value)]
        case np.generic():
            return _pack(value.item(), tail)
        case None | bool() | int() | float() | str():
            return value
        case PurePath():
            return value.as_posix()
        case bytes():
            tail += value
            return ["bytes", len(tail) - len(value), len(tail)]
        case np.ndarray():
            return ["array", value.dtype.str, list(value.shape), _pack(value.tobytes(), tail)]
        case datetime.datetime():
            return ["datetime", value.isoformat()]
        case datetime.date():
            return ["date", value.isoformat()]
        case tuple():
            return ["tuple", *(_pack(item, tail) for item in value)]
        case list():
            return ["list", *(_pack(item, tail) for item in value)]
        case frozenset():
            return ["set", *(_pack(item, tail) for item in sorted(value))]
        case Mapping():
            return ["dict", *([_pack(k, tail), _pack(v, tail)] for k, v in value.items())]
    kind = type(value)
    name = [kind.__module__, kind.__name__]
    if isinstance(value, BaseModel):
        return ["model", *name, value.model_dump(mode="json")]
    if dataclasses.is_dataclass(value) and _is_plain(kind):
        fields = {f.name: _pack(getattr(value, f.name), tail) for f in dataclasses.fields(value)}
        return ["object", *name, fields]
    raise TypeError(f"the cache cannot hold a {kind.__name__}")


def _is_plain(kind: Any) -> bool:
    frozen = dataclasses.is_dataclass(kind) and vars(kind)["__dataclass_params__"].frozen
    return bool((frozen or issubclass(kind, BaseModel)) and _OURS.fullmatch(kind.__module__))


def _class(module: str, name: str) -> Any:
    with suppress(ImportError):
        kind = getattr(import_module(module), name, None) if _OURS.fullmatch(module) else None
        if isinstance(kind, type) and _is_plain(kind):
            return kind
    raise ValueError("not a class of the cache")


def _unpack(tree: Any, tail: bytes) -> Any:
    if not isinstance(tree, list):
        return tree
    match tree:
        case ["markdown", text]:
            return Markdown(text)
        case ["time", text]:
            return np.datetime64(text)
        case ["bytes", start, end]:
            return tail[start:end]
        case ["array", kind, shape, content]:
            # NumPy refuses to make Python objects from a buffer.
            return np.frombuffer(_unpack(content, tail), kind).reshape(shape).copy()
        case ["datetime", text]:
            return datetime.datetime.fromisoformat(text)
        case ["date", text]:
            return datetime.date.fromisoformat(text)
        case ["tuple", *items]:
            return tuple(_unpack(item, tail) for item in items)
        case ["list", *items]:
            return [_unpack(item, tail) for item in items]
        case ["dict", *pairs]:
            return {_unpack(key, tail): _unpack(item, tail) for key, item in pairs}
        case ["set", *items]:
            return frozenset(_unpack(item, tail) for item in items)
        case ["model", module, name, fields]:
            return _class(module, name).model_validate(fields)
        case ["object", module, name, fields]:
            kind = _class(module, name)
            return kind(**{field: _unpack(item, tail) for field, item in fields.items()})
    raise ValueError("not a value of the cache")
