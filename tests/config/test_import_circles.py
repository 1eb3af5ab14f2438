import tomllib
from graphlib import TopologicalSorter

import grimp

from tests.support import ROOT


def test_no_module_imports_itself_by_way_of_others():
    # import-linter compares a package's children, so it misses a circle through the package's __init__.
    packages = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["root_packages"]
    graph = grimp.build_graph(*packages, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    # Raises CycleError, which lists the circle.
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("core.models.accounts") < order.index("core.models")
