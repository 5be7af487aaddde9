"""Notes on what a caller gave, and the analysis did not use.

Whether a setting is used may depend on the others and on the network, so the rules look at the
finished result. `settings` has those for the options, and `columns` those for the files' columns.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import ParamSpec, TypeVar

from uncres._result import Result
from uncres.api.unused.columns import notes_on_unused_columns
from uncres.api.unused.settings import notes_on_unused_settings

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer", bound=Result)


def tells_what_is_unused(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Add these notes to the result of a command's function.

    Only a wrapper can tell a setting that was given at its default value from one that was not.
    """

    @wraps(function)
    def with_notes(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Answer:
        result = function(*args, **kwargs)
        notes = [*notes_on_unused_settings(result, kwargs), *notes_on_unused_columns(result)]
        return replace(result, notes=(*result.notes, *notes))

    return with_notes
