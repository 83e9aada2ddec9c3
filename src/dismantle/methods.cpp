#include "dismantle/methods.hpp"

#include <array>

#include "influence/collective_influence.hpp"
#include "ranking/bpd.hpp"
#include "ranking/corehd.hpp"
#include "ranking/explosive.hpp"
#include "search/best.hpp"
#include "support/choice.hpp"

namespace optiperc {

std::span<const Method> methods() {
  static constexpr std::array kMethods{
      Method{"ci", "Collective Influence", Reinsertion::clusters, rank_by_collective_influence},
      Method{"best", "Local search from the other methods: the smallest sets", Reinsertion::none,
             rank_by_search},
      Method{"bpd", "Belief-propagation-guided decimation", Reinsertion::size, rank_by_bpd},
      Method{"corehd", "Highest degree in the 2-core", Reinsertion::size, rank_by_corehd},
      Method{"ei", "Explosive immunization", Reinsertion::size, rank_by_explosive_immunization},
  };
  return kMethods;
}

const Method& find_method(std::string_view name) {
  return methods()[choose("method", name, names_of(methods()))];
}

}  // namespace optiperc
