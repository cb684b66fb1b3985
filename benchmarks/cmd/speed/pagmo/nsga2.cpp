// Runs pagmo's NSGA-II on DTLZ2 with three objectives, with no scoring.
// Usage: nsga2 VARIABLES RUNS
#include <iostream>
#include <string>

#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/problems/dtlz.hpp>

int main(int argc, char **argv) {
  if (argc != 3) {
    std::cerr << "usage: nsga2 VARIABLES RUNS\n";
    return 2;
  }
  const unsigned variables = std::stoul(argv[1]), runs = std::stoul(argv[2]);
  // pagmo stops between generations, so it gets 9,936 evaluations to our 10,000.
  const unsigned members = 92, generations = 10000 / members - 1;
  // These are our settings, but that pagmo takes only a crossover probability below 1.
  const double crossover = 0.999, index = 20, mutation = 1.0 / variables;
  for (unsigned run = 1; run <= runs; ++run) {
    pagmo::population population(pagmo::problem(pagmo::dtlz(2, variables, 3)), members, run);
    const pagmo::nsga2 algorithm(generations, crossover, index, mutation, index, run);
    std::cout << algorithm.evolve(population).get_problem().get_fevals() << '\n';
  }
}
