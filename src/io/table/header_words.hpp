#pragma once

// What people call the columns of an edge table.

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace optiperc {

using ColumnPair = std::array<std::size_t, 2>;

/// Letters and digits only, in lower case.
std::string plain_title(std::string_view title);

struct EndColumns {
  ColumnPair columns;
  /// Set where the titles are a stem and an ending, such as node1 and node2, which could as well
  /// be names.
  std::optional<std::string> stem;
};

/// Two titles that go together as an edge's ends, such as source and target, left one first.
std::optional<EndColumns> find_end_columns(std::span<const std::string> titles);

/// Words such as "name" and "user_id".
bool is_common_title(std::string_view title);
bool is_index_title(std::string_view title);

}  // namespace optiperc
