// graph-tool's binary .gt: adjacency lists and then property maps, which may hold the names.

#include <array>

#include "graph/limits.hpp"
#include "io/formats/formats.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

class GraphToolReader {
 public:
  explicit GraphToolReader(Reading& reading) : reading_(reading) {}

  void read() {
    if (take_bytes(7) != "\xe2\x9b\xbe gt\x01")
      reading_.fail("this is not version 1 of graph-tool's format");
    is_big_endian_ = take_number(1) != 0;
    take_bytes(take_number(8));
    reading_.is_directed = take_number(1) != 0;
    nodes_ = take_number(8);
    if (nodes_ > kMaxNodes)
      reading_.fail("the header declares more nodes than the limit of " +
                    std::to_string(kMaxNodes));
    reading_.declare_numbered_nodes(0, nodes_);
    const std::size_t width = nodes_ <= UINT8_MAX ? 1 : nodes_ <= UINT16_MAX ? 2 : 4;
    for (NameCode node = 0; node < nodes_; ++node) {
      for (std::uint64_t left = take_number(8); left > 0; --left) {
        const std::uint64_t neighbour = take_number(width);
        if (neighbour >= nodes_)
          reading_.fail("an edge names a node that is not there, so the file is damaged");
        reading_.builder.add_edge(node, static_cast<NameCode>(neighbour));
      }
    }
    for (std::uint64_t left = take_number(8); left > 0; --left) take_property();
    reading_.stream->peek(1);  // an outer layer checks its checksum at its end
  }

 private:
  /// The bytes in bool, int16, int32, int64, double and long double. Types 7 on are their vectors.
  static constexpr std::array<std::size_t, 6> kWidths{1, 2, 4, 8, 8, 16};
  static constexpr std::uint64_t kString = 6;
  static constexpr std::uint64_t kPythonObject = 14;

  char take_byte() {
    if (used_ == filled_) {
      throw_if_cancelled(reading_.monitor);
      filled_ = reading_.stream->read(block_);
      used_ = 0;
      if (filled_ == 0) reading_.fail("the graph ends early, so the file is truncated");
    }
    return block_[used_++];
  }

  /// Only the start of a very long run is kept.
  std::string take_bytes(std::uint64_t count) {
    std::string bytes;
    for (; count > 0; --count) {
      const char byte = take_byte();
      if (bytes.size() < block_.size()) bytes += byte;
    }
    return bytes;
  }

  std::uint64_t take_number(std::size_t width) {
    std::uint64_t number = 0;
    for (std::size_t index = 0; index < width; ++index) {
      number |= std::uint64_t{static_cast<unsigned char>(take_byte())}
                << 8 * (is_big_endian_ ? width - 1 - index : index);
    }
    return number;
  }

  /// As text, if it is a string or a whole number.
  std::string take_value(std::uint64_t type) {
    if (type == kString || type == kPythonObject) return take_bytes(take_number(8));
    if (type >= 1 && type <= 3) {
      const std::size_t spare_bits = 64 - 8 * kWidths[type];
      return std::to_string(static_cast<std::int64_t>(take_number(kWidths[type]) << spare_bits) >>
                            spare_bits);
    }
    if (type < kString) return take_bytes(kWidths[type]);
    for (std::uint64_t left = take_number(8); left > 0; --left) take_value(type - 7);
    return {};
  }

  void take_property() {
    const std::uint64_t owner = take_number(1);
    const std::string name = take_bytes(take_number(8));
    const std::uint64_t type = take_number(1);
    if (owner > 2 || type > kPythonObject)
      reading_.fail("a property has an unknown type, so the file is damaged");
    const bool has_names = owner == 1 && (type == kString || (type >= 1 && type <= 3)) &&
                           (name == "name" || (name == "label" && type == kString &&
                                               reading_.builder.label_count() == 0));
    if (has_names) reading_.builder.drop_labels();
    reading_.has_weights = reading_.has_weights || (owner == 2 && name == "weight");
    const std::uint64_t count = owner == 0   ? 1
                                : owner == 1 ? nodes_
                                             : reading_.builder.edges_added();
    for (std::uint64_t index = 0; index < count; ++index) {
      const std::string value = take_value(type);
      if (has_names && !value.empty())
        reading_.builder.set_label(static_cast<NameCode>(index), value);
    }
  }

  Reading& reading_;
  std::vector<char> block_ = std::vector<char>(std::size_t{1} << 16);
  std::size_t used_ = 0;
  std::size_t filled_ = 0;
  bool is_big_endian_ = false;
  std::uint64_t nodes_ = 0;
};

}  // namespace

void read_graph_tool(Reading& reading) { GraphToolReader(reading).read(); }

}  // namespace optiperc
