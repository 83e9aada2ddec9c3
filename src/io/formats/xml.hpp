#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "io/reading.hpp"

namespace optiperc {

struct XmlElement {
  /// Without any prefix, and those of the elements around it, outermost first.
  std::span<const std::string> path;
  const char** attributes;
  std::size_t line;

  [[nodiscard]] std::string_view name() const { return path.back(); }
  [[nodiscard]] std::string_view parent() const {
    return path.size() > 1 ? path[path.size() - 2] : std::string_view();
  }
  /// Empty if it has none.
  [[nodiscard]] std::string_view attribute(std::string_view key) const;
};

/// Returns where to put the element's text, or null to skip it.
using XmlHandler = std::function<std::string*(const XmlElement&)>;

/// Streams the document through `on_element`. Entity declarations are refused, so that nothing
/// can expand or be fetched.
void parse_xml(Reading& reading, std::string_view root, const XmlHandler& on_element);

}  // namespace optiperc
