#include "dismantle/methods.hpp"

#include <array>

#include "influence/collective_influence.hpp"
#include "support/choice.hpp"

namespace optiperc {

std::span<const Method> methods() {
  static constexpr std::array kMethods{
      Method{"ci", "Collective Influence", Reinsertion::clusters, rank_by_collective_influence},
  };
  return kMethods;
}

const Method& find_method(std::string_view name) {
  return methods()[choose("method", name, names_of(methods()))];
}

}  // namespace optiperc
