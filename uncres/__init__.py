"""Network resilience from experts' belief degrees (Liu's uncertainty theory).

The names in `__init__.pyi` are the public interface; the modules behind them may change. Each is
imported on first use, so that `uncres --help` need not wait for numpy.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
