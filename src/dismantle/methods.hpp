#pragma once

#include <span>
#include <string_view>

#include "graph/task.hpp"

namespace optiperc {

struct Method {
  std::string_view name;
  std::string_view summary;
  Reinsertion default_reinsertion;
  /// Null if it ranks by its centrality.
  Ranking (*rank)(const Task&);
  std::vector<double> (*centrality)(const Task&) = nullptr;
};

/// The one table behind the command line, the configs and Python.
std::span<const Method> methods();

/// Throws OptionError, with the nearest name, if there is none.
const Method& find_method(std::string_view name);

}  // namespace optiperc
