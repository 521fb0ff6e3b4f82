"""A table of a case: keys declared once, read all together so that one error lists every fault."""

from collections.abc import Callable, Iterator, Mapping
from inspect import Parameter, Signature
from types import MappingProxyType
from typing import Any, ClassVar, Generic, Self, TypeVar, dataclass_transform, overload

from hxsize.case.readers import Reader, fold
from hxsize.errors import CaseError, did_you_mean, quote
from hxsize.units.measure import Measure
from hxsize.units.messages import Phrase, in_table, phrase

Value = TypeVar("Value")


class Faults(CaseError):
    """Faults that already name their keys."""


def fault(path: str, given: object, cause: str, reader: Reader[object]) -> str:
    """One fault in full: the key, what was given, and what is expected."""
    if cause.endswith((".", "}")):  # a whole sentence, which gives its own fix
        return phrase("<{path}>: {cause}", path=path, cause=cause)
    words = "<{path}> = {given}: {cause}. Expected {expected}."
    return phrase(words, path=path, given=quote(given), cause=cause, expected=reader.expected)


def read_value(path: str, given: object, reader: Reader[Value]) -> Value:
    try:
        return reader(given)
    except Faults as error:
        raise Faults(*(in_table(path, each) for each in error.faults)) from None
    except CaseError as error:
        raise Faults(*(fault(path, given, cause, reader) for cause in error.faults)) from None


class Pairs(Mapping[str, Any]):
    """An immutable mapping that pickles."""

    def __init__(self, pairs: Mapping[str, Any]) -> None:
        self._pairs = MappingProxyType(dict(pairs))

    def __getitem__(self, name: str) -> Any:
        return self._pairs[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._pairs)

    def __len__(self) -> int:
        return len(self._pairs)

    def __reduce__(self) -> tuple[type["Pairs"], tuple[dict[str, Any]]]:
        return Pairs, (dict(self._pairs),)


class Key(Generic[Value]):
    """A key of a table. `default` is written as a user would write it."""

    def __init__(self, reader: Reader[Value], meaning: str, default: object = None, required: bool = False) -> None:
        self.reader, self.meaning, self.default, self.required = reader, meaning, default, required
        self._default: list[Value] = []
        self.__doc__ = f"{meaning}. Takes {reader.expected}."

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, table: None, owner: type) -> Self: ...

    @overload
    def __get__(self, table: "KeySet", owner: type) -> Value: ...

    def __get__(self, table: "KeySet | None", owner: type) -> Any:
        if table is None:
            return self
        if (value := table._values.get(self.name)) is not None or self.default is None or self.name in table._values:
            return value
        if not self._default:  # read late, so that importing hxsize does not load Pint
            self._default.append(self.reader(self.default))
        return self._default[0]

    def __set__(self, table: "KeySet", given: object) -> None:
        """A type checker takes the keyword's type from here: whatever a user may write."""
        raise AttributeError(f"{type(table).__name__} cannot be changed: use Case.replace")


def required(reader: Reader[Value], meaning: str) -> Key[Value]:
    return Key(reader, meaning, required=True)


def optional(reader: Reader[Value], meaning: str) -> Key[Value | None]:
    return Key(reader, meaning)


def plain(value: object) -> Any:
    """A value as a case file would hold it."""
    if isinstance(value, Measure):
        return float(value) if value.kind.name == "number" else value.text
    if isinstance(value, KeySet):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {name: plain(each) for name, each in value.items()}
    if isinstance(value, tuple):
        return [plain(each) for each in value]
    return getattr(value, "text", value)


def _constructor(owner: type["KeySet"]) -> Callable[..., None]:
    """An `__init__` that shows the keys to `help`, and takes them in any letter case."""

    def __init__(self: "KeySet", **given: object) -> None:
        self._read(given)
        self.validate()

    keywords = [
        Parameter(name, Parameter.KEYWORD_ONLY, default=Parameter.empty if key.required else key.default)
        for name, key in owner.keys.items()
    ]
    vars(__init__)["__signature__"] = Signature([Parameter("self", Parameter.POSITIONAL_ONLY), *keywords])
    __init__.__qualname__ = f"{owner.__name__}.__init__"
    return __init__


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(required,))
class KeySet:
    """One table of a case file. It is immutable, and takes its keys as keywords."""

    keys: ClassVar[dict[str, Key[Any]]] = {}
    _values: dict[str, Any]
    faults: list[str]  # only a draft has any
    _named: set[str]
    _unread: dict[Any, object]

    def __init_subclass__(cls) -> None:
        cls.keys = cls.keys | {name: key for name, key in vars(cls).items() if isinstance(key, Key)}
        if "__init__" not in vars(cls):
            type.__setattr__(cls, "__init__", _constructor(cls))

    def validate(self) -> Self:
        """Returns the table if it is sound, and else raises `CaseError`."""
        if self.faults:
            raise Faults(*self.faults)
        return self

    @classmethod
    def draft(cls, given: Mapping[Any, object]) -> Self:
        """Returns a table of the keys that could be read. It keeps its faults, so that the rest can be checked."""
        table = cls.__new__(cls)
        table._read(given)
        return table

    def _read(self, given: Mapping[Any, object]) -> None:
        values: dict[str, Any] = {}
        faults: list[str] = []
        named: set[str] = set()
        unread: dict[Any, object] = {}
        vars(self).update(_values=values, faults=faults, _named=named, _unread=unread)
        for written, value in given.items():
            name = fold(written)
            if name not in self.keys:
                hint = did_you_mean(name, self.keys) or f" The keys here are {', '.join(self.keys)}."
                faults.append(f"{quote(str(written))[1:-1]}: there is no such key.{hint}")
                unread[name] = value
            elif name in named:
                faults.append(phrase("<{name}>: it is given twice. Keep one.", name=name))
                unread[f"{name} "] = value
            elif value is not None:
                named.add(name)
                try:
                    values[name] = read_value(name, value, self.keys[name].reader)
                except Faults as error:
                    faults += error.faults
                    unread[name] = value
                faults += [in_table(name, each) for each in getattr(values.get(name), "faults", ())]
        faults += [self.missing(name) for name, key in self.keys.items() if key.required and name not in named]
        faults += self.check()

    def check(self) -> list[str]:
        """Returns the faults that lie between this table's keys."""
        return []

    @classmethod
    def missing(cls, name: str, table: str = "") -> Phrase:
        """Returns the fault of a key that is left out. With the path of its table, the key is named in full."""
        path, expected = f"{table}.{name}" if table else name, cls.keys[name].reader.expected
        return phrase("<{path}>: it is missing. Expected {expected}.", path=path, expected=expected)

    def has(self, name: str) -> bool:
        """Returns whether the key was written, even if its value could not be read."""
        return name in self._named

    def given(self) -> dict[str, Any]:
        """Returns the keys that were written, each with its value as read or, failing that, as written."""
        return self._values | self._unread

    def to_dict(self) -> dict[str, Any]:
        """Returns the keys that were written, as a case file would hold them."""
        return {name: plain(self._values[name]) for name in self.keys if name in self._values}

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} cannot be changed: use Case.replace")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._values == other._values

    def __hash__(self) -> int:
        return hash(frozenset(self._values))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self.to_dict().items())})"


Inner = TypeVar("Inner", bound=KeySet)


class Nested(Generic[Inner]):
    """Reads a table inside a table."""

    def __init__(self, table: type[Inner]) -> None:
        self.table = table
        self.expected = "a table with the keys " + ", ".join(table.keys)

    def __call__(self, given: object) -> Inner:
        if isinstance(given, self.table):
            return given
        if not isinstance(given, Mapping):
            raise CaseError("it is not a table")
        return self.table.draft(given)
