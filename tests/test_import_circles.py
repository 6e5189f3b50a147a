"""No files import each other in a circle, not even for types or inside a function."""

from graphlib import TopologicalSorter

import grimp


def test_the_modules_can_be_put_in_order():
    graph = grimp.build_graph("stress_strength", cache_dir=None)
    # The top package only hands on the names of `api`, on first use.
    modules = graph.modules - {"stress_strength"}
    imports = {name: graph.find_modules_directly_imported_by(name) & modules for name in modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(modules) > 100
