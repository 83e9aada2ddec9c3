// libFuzzer's entry: any bytes must give a graph or an Error. The last byte picks the format.

#include <cstdint>

#include "io/load.hpp"
#include "optiperc/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace optiperc;
  static const auto kFormats = format_names();
  ReadOptions options{.threads = 1};
  if (size > 0 && data[size - 1] >= 128 && data[size - 1] < 128 + kFormats.size()) {
    options.format = kFormats[data[--size] - 128U];
  }
  try {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const Graph graph = load_graph(open_bytes("input", bytes), "-", options, {}).graph;
    for (Node node = 0; node < graph.node_count(); ++node) {
      if (graph.name(node).empty()) __builtin_trap();
    }
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
