// Brendan McKay's graph6 and sparse6: six bits to a printable character.

#include <bit>

#include "io/formats/formats.hpp"

namespace optiperc {
namespace {

class SixBits {
 public:
  explicit SixBits(std::string_view text) : text_(text) {}

  [[nodiscard]] std::uint64_t left() const { return 6 * text_.size() - used_; }
  /// Zeros past the end.
  std::uint64_t take(std::uint64_t count) {
    std::uint64_t value = 0;
    for (; count > 0; --count) {
      value *= 2;
      if (left() == 0) continue;
      value += static_cast<std::uint64_t>(text_[used_ / 6] - '?') >> (5 - used_ % 6) & 1;
      ++used_;
    }
    return value;
  }

 private:
  std::string_view text_;
  std::uint64_t used_ = 0;
};

void take_sparse_edges(SixBits& bits, std::uint64_t nodes, GraphBuilder& builder) {
  const std::uint64_t width = nodes < 2 ? 1 : std::bit_width(nodes - 1);
  for (std::uint64_t node = 0; bits.left() > width;) {
    node += bits.take(1);
    const std::uint64_t other = bits.take(width);
    if (other >= nodes || node >= nodes) break;
    if (other <= node) builder.add_edge(static_cast<NameCode>(other), static_cast<NameCode>(node));
    node = std::max(node, other);
  }
}

}  // namespace

void read_graph6(Reading& reading) {
  std::string_view line;
  if (!reading.next_line(line, "")) return;
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<"}) {
    if (line.starts_with(header)) line.remove_prefix(header.size());
  }
  const bool is_sparse = line.starts_with(':');
  line.remove_prefix(is_sparse ? 1 : 0);
  for (const char letter : line) {
    if (letter < '?' || letter > '~') reading.lines().fail("this is not graph6 or sparse6");
  }
  const std::size_t marks = line.starts_with("~~") ? 2 : line.starts_with('~') ? 1 : 0;
  SixBits bits(line.substr(marks));
  const std::uint64_t nodes =
      reading.count(std::to_string(bits.take(marks == 0 ? 6 : 18 * marks)), "nodes");
  reading.declare_numbered_nodes(0, nodes);
  if (is_sparse) {
    take_sparse_edges(bits, nodes, reading.builder);
  } else {
    reading.require_count(bits.left() / 6, (nodes * (nodes - 1) / 2 + 5) / 6, "character");
    for (NameCode high = 1; high < nodes; ++high) {
      for (NameCode low = 0; low < high; ++low) {
        if (bits.take(1) == 1) reading.builder.add_edge(low, high);
      }
    }
  }
  if (reading.next_line(line, "")) reading.lines().fail(kSecondGraph);
}

}  // namespace optiperc
