"""An extension of Griffe, which reads the source for the reference: it shows defaults by value.

The source gives a default as an expression such as `settings.THRESHOLD.default`, which tells a
reader nothing.
"""

import inspect

import griffe

import uncres


class DefaultValues(griffe.Extension):
    def on_function_instance(self, *, func: griffe.Function, **kwargs: object) -> None:
        if func.name not in uncres.__all__:
            return
        function = getattr(uncres, func.name)
        # A method or an internal function may have the same name as a public one.
        if func.path != f"{function.__module__}.{func.name}":
            return
        for name, parameter in inspect.signature(function).parameters.items():
            if parameter.default is not parameter.empty:
                func.parameters[name].default = repr(parameter.default)
