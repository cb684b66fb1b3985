// Runs pagmo's MOEA/D on a three-objective DTLZ problem, with no scoring.
// Usage: moead DTLZ-NUMBER VARIABLES RUNS
#include <iostream>
#include <string>

#include <pagmo/algorithms/moead.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/problems/dtlz.hpp>

int main(int argc, char **argv) {
  if (argc != 4) {
    std::cerr << "usage: moead DTLZ-NUMBER VARIABLES RUNS\n";
    return 2;
  }
  const unsigned number = std::stoul(argv[1]), variables = std::stoul(argv[2]), runs = std::stoul(argv[3]);
  // pagmo stops between generations, so it gets 9,919 evaluations to our 10,000.
  const unsigned members = 91, neighbours = 10, generations = 10000 / members - 1;
  for (unsigned run = 1; run <= runs; ++run) {
    pagmo::population population(pagmo::problem(pagmo::dtlz(number, variables, 3)), members, run);
    pagmo::moead algorithm(generations, "grid", "bi", neighbours);
    algorithm.set_seed(run);
    std::cout << algorithm.evolve(population).get_problem().get_fevals() << '\n';
  }
}
