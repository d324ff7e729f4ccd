"""Names of laws and methods, checked against the registry.

The registry is imported only when a law is named: it loads SciPy, which a rebuild with nothing
changed can do without.
"""

from typing import Annotated

from pydantic import AfterValidator
from pydantic_core import PydanticCustomError


def _known_law(law: str) -> str:
    from rainatlas.stats import LAWS

    if law not in LAWS:
        context = {"law": law, "known": list(LAWS)}
        raise PydanticCustomError("unknown_law", "no law is named {law}", context)
    return law


def _known_methods(methods: dict[str, str]) -> dict[str, str]:
    for law, method in methods.items():
        from rainatlas.stats import LAWS

        if method not in (known := LAWS[_known_law(law)].methods):
            context = {"law": law, "method": method, "known": list(known)}
            raise PydanticCustomError("unknown_method", "{law} has no method {method}", context)
    return methods


LawId = Annotated[str, AfterValidator(_known_law)]
Methods = Annotated[dict[str, str], AfterValidator(_known_methods)]
