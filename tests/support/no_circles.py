"""A contract for import-linter. Its own `acyclic_siblings` also forbids two packages to use each other's modules."""

from graphlib import CycleError, TopologicalSorter

from importlinter import Contract, ContractCheck, output


class NoCircles(Contract):
    """No module imports itself by way of others, not even inside a function."""

    def check(self, graph, verbose):
        importers = {module: graph.find_modules_that_directly_import(module) - {module} for module in graph.modules}
        try:
            TopologicalSorter(importers).prepare()
        except CycleError as error:
            return ContractCheck(kept=False, metadata={"circle": error.args[1]})
        return ContractCheck(kept=True)

    def render_broken_contract(self, check):
        output.print_error(" imports ".join(check.metadata["circle"]))
