"""What the rules see of a case. A case applies its own rules, so they cannot import it."""

from typing import Any, Protocol

from hxsize.case.schema.geometry import Geometry
from hxsize.case.schema.keys import Pairs
from hxsize.case.schema.outside import Outside
from hxsize.case.schema.stream import Stream
from hxsize.case.schema.target import Target
from hxsize.core.sides import Side


class CaseTables(Protocol):
    @property
    def segments(self) -> int | None: ...

    @property
    def geometry(self) -> Geometry: ...

    @property
    def tube(self) -> Stream: ...

    @property
    def annulus(self) -> Stream | None: ...

    @property
    def outside(self) -> Outside | None: ...

    @property
    def target(self) -> Target: ...

    @property
    def uncertainty(self) -> Pairs: ...

    @property
    def streams(self) -> dict[Side, Stream]: ...

    @property
    def limits(self) -> list[str]: ...

    def has(self, name: str) -> bool: ...

    def get(self, path: str) -> Any: ...
