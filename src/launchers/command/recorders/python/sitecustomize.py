"""Every Python of a build loads this file first. It waits for an XSLT library, and runs the user's own sitecustomize."""
import os
import sys

_FOLDER = os.path.dirname(os.path.abspath(__file__))
_RECORDERS = {"lxml.etree": "lxml_recorder", "saxonche": "saxonche_recorder"}


def _load(name):
    """Loads a file of this folder, which is no longer on the program's path."""
    import importlib.util

    spec = importlib.util.spec_from_file_location("_xslt_dap_" + name, os.path.join(_FOLDER, name + ".py"))
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class _Finder(object):
    """Has a library recorded as soon as its own loader has run it."""

    def find_spec(self, name, path=None, target=None):
        if name not in _RECORDERS:
            return None
        others = (each for each in sys.meta_path if each is not self and hasattr(each, "find_spec"))
        spec = next(filter(None, (each.find_spec(name, path, target) for each in others)), None)
        if spec is None or spec.loader is None:
            return spec
        plain = spec.loader.exec_module

        def exec_module(module):
            plain(module)
            if name in _RECORDERS:
                _load(_RECORDERS.pop(name)).record(module, _load("report"))

        spec.loader.exec_module = exec_module
        return spec


sys.path[:] = [each for each in sys.path if os.path.abspath(each) != _FOLDER]
if sys.version_info >= (3, 6):
    sys.meta_path.insert(0, _Finder())

_own = sys.modules.pop("sitecustomize")
try:
    import sitecustomize  # noqa: F401
except ImportError as error:
    if getattr(error, "name", "sitecustomize") != "sitecustomize":
        raise
    sys.modules["sitecustomize"] = _own
