"""A cached property without a lock.

In Python 3.11 `functools.cached_property` holds one lock for all instances of a class, so one customer's slow
question would stall everyone else's. Here two threads may both compute a value, which is harmless.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

T = TypeVar("T")


class lazy(Generic[T]):
    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.__doc__ = compute.__doc__

    if TYPE_CHECKING:  # at run time, assigning simply fills the cache

        def __set__(self, instance: Any, value: T) -> None: ...

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self.compute.__name__] = self.compute(instance)
        return value
