"""From the arguments of a call to its job and its parameters."""

import operator
import os
from typing import Any, Mapping, Optional

from ._jobs import Job
from ._problem import Parameter
from ._result import InputError


def pair(value: Any, what: str) -> tuple[Any, Any]:
    try:
        first, second = value
    except (TypeError, ValueError):
        raise InputError(f"{what}, not {value!r}.") from None
    return first, second


def ends(interval: Any) -> tuple[float, float]:
    lower, upper = pair(interval, "interval must be (lower, upper)")
    return float(lower), float(upper)


def solving(interval: Any, smallest: Any, **anchored: Any) -> Job:
    """`anchored` are nearest, above and below."""
    if sum(request is not None for request in (interval, smallest, *anchored.values())) != 1:
        raise InputError(
            "Give exactly one of interval=(lower, upper), smallest=k, nearest=(target, k), above=(shift, k) and "
            "below=(shift, k)."
        )
    if interval is not None:
        return operator.methodcaller("interval", *ends(interval))
    if smallest is not None:
        return operator.methodcaller("smallest", operator.index(smallest))
    name = next(name for name, request in anchored.items() if request is not None)
    value, k = pair(anchored[name], f"{name} must be ({'target' if name == 'nearest' else 'shift'}, k)")
    return operator.methodcaller(name, float(value), operator.index(k))


def parameters_of(
    parameters: Optional[Mapping[str, Parameter]],
    buckling: Optional[bool],
    vectors: Optional[bool] = None,
    tol: Optional[float] = None,
    method: Optional[str] = None,
) -> dict[str, Parameter]:
    """None leaves a parameter open."""
    options: dict[str, Optional[Parameter]] = {
        "Problem Type": None if buckling is None else "buckling" if buckling else "plain",
        "Compute Vectors": None if vectors is None else bool(vectors),
        "Convergence Tolerance": tol,
        "Method": method,
    }
    chosen = {**(parameters or {}), **{name: value for name, value in options.items() if value is not None}}
    folder = chosen.get("Scratch Folder")
    if folder and isinstance(folder, (str, bytes, os.PathLike)):
        chosen["Scratch Folder"] = os.path.join(os.getcwd(), os.fsdecode(folder))  # The ranks start in another folder.
    return chosen
