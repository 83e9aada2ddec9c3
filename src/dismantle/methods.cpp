#include "dismantle/methods.hpp"

#include <array>

#include "influence/collective_influence.hpp"
#include "ranking/bpd.hpp"
#include "ranking/centralities.hpp"
#include "ranking/corehd.hpp"
#include "ranking/explosive.hpp"
#include "ranking/partitioning.hpp"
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
      Method{"hd", "High degree", Reinsertion::none, nullptr, degree_centralities},
      Method{"hda", "High degree, recomputed after each batch", Reinsertion::none,
             rank_by_adaptive_degree, degree_centralities},
      Method{"pagerank", "PageRank", Reinsertion::none, nullptr, page_ranks},
      Method{"kcore", "Core number", Reinsertion::none, nullptr, core_numbers},
      Method{"eigenvector", "Eigenvector centrality", Reinsertion::none, nullptr,
             eigenvector_centralities},
      Method{"closeness", "Closeness centrality", Reinsertion::none, nullptr,
             closeness_centralities},
      Method{"betweenness", "Betweenness centrality", Reinsertion::none, nullptr,
             betweenness_centralities},
      Method{"egp", "Equal graph partitioning", Reinsertion::none, rank_by_partitioning},
      Method{"random", "A random order", Reinsertion::none, rank_at_random},
  };
  return kMethods;
}

const Method& find_method(std::string_view name) {
  return methods()[choose("method", name, names_of(methods()))];
}

}  // namespace optiperc
