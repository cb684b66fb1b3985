"""NSGA-II from DEAP's parts, on plain lists. It ignores constraints."""

import random
from typing import Iterable, List

from deap import base, tools  # type: ignore

import paretogrid


class Fitness(base.Fitness):  # type: ignore
    weights: "tuple[float, ...]"


class Individual(List[float]):
    def __init__(self, variables: Iterable[float]) -> None:
        super().__init__(variables)
        self.fitness = Fitness()


def mate(population: List[Individual], run: paretogrid.Run) -> List[Individual]:
    def tournament() -> Individual:
        a, b = random.sample(population, 2)
        if a.fitness.dominates(b.fitness) or b.fitness.dominates(a.fitness):
            return a if a.fitness.dominates(b.fitness) else b
        return a if a.fitness.crowding_dist >= b.fitness.crowding_dist else b

    children = [Individual(tournament()) for _ in population]
    for first, second in zip(children[::2], children[1::2]):
        tools.cxSimulatedBinaryBounded(first, second, eta=20, low=run.lower, up=run.upper)
    for child in children:
        tools.mutPolynomialBounded(child, eta=20, low=run.lower, up=run.upper, indpb=1 / run.dimension)
    return children


def search(run: paretogrid.Run) -> None:
    # DEAP draws from Python's global generator, which is seeded for each run.
    Fitness.weights = (-1.0,) * run.objectives
    population: List[Individual] = []
    children = [Individual(map(random.uniform, run.lower, run.upper)) for _ in range(run.population)]
    while not run.done:
        batch = run.evaluate(children)
        for child, objectives in zip(batch.x, batch.f):
            child.fitness.values = objectives
        population = tools.selNSGA2(population + batch.x, run.population)
        run.report(population)
        children = mate(population, run)


if __name__ == "__main__":
    paretogrid.serve_algorithm(search, name="deap-nsga2", version="1")
