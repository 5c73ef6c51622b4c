// Composes linkages as grids of the Parma Polyhedra Library.
//
// Standard input has, for each node: the numbers of columns, space rows and lattice rows; the
// column numbers; and the rows.

#include <algorithm>
#include <iostream>
#include <ppl.hh>
#include <vector>

namespace ppl = Parma_Polyhedra_Library;

static ppl::Grid read_generators(size_t width, size_t spaces, size_t lattices) {
  ppl::Grid_Generator_System generators(ppl::grid_point(0 * ppl::Variable(width - 1)));
  for (size_t row = 0; row < spaces + lattices; ++row) {
    ppl::Linear_Expression vector;
    for (size_t j = 0; j < width; ++j) {
      ppl::Coefficient entry;
      std::cin >> entry;
      vector += entry * ppl::Variable(j);
    }
    if (!vector.all_homogeneous_terms_are_zero()) {
      generators.insert(row < spaces ? ppl::grid_line(vector) : ppl::parameter(vector));
    }
  }
  return ppl::Grid(generators);
}

int main(int argc, char**) {
  if (argc > 1) {
    std::cout << ppl::version() << '\n';
    return 0;
  }
  ppl::Grid composition(0);
  std::vector<long> held;
  for (size_t width, spaces, lattices; std::cin >> width >> spaces >> lattices;) {
    ppl::Constraint_System matches;
    ppl::Variables_Set matched;
    for (size_t j = 0; j < width; ++j) {
      long column;
      std::cin >> column;
      const size_t earlier = std::find(held.begin(), held.end(), column) - held.begin();
      if (earlier < held.size()) {
        const ppl::Variable first(earlier), second(held.size());
        matches.insert(first == second);
        matched.insert(first);
        matched.insert(second);
      }
      held.push_back(column);
    }
    composition.concatenate_assign(read_generators(width, spaces, lattices));
    composition.add_constraints(matches);
    composition.remove_space_dimensions(matched);
    for (auto j = matched.rbegin(); j != matched.rend(); ++j) held.erase(held.begin() + *j);
  }
  using ppl::IO_Operators::operator<<;
  std::cout << composition.minimized_grid_generators() << '\n';
}
