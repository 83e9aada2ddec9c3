#include "io/load.hpp"

#include <fmt/core.h>

#include "graph/builder.hpp"
#include "io/decode.hpp"
#include "io/number_pairs.hpp"
#include "io/unpack.hpp"
#include "optiperc/error.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace optiperc {

LoadedGraph load_graph(const std::string& path, const ReadOptions& options,
                       const Monitor& monitor) {
  LineReader reader(decode_text(open_unpacked(path), monitor), monitor);
  GraphBuilder builder;
  ReadReport report{"edgelist"};
  for (std::string_view line; reader.next(line);) {
    const char separator = line.find('\t') == std::string_view::npos ? ' ' : '\t';
    const std::string_view from = take_word(line);
    if (from.empty() || from.starts_with('#') || from.starts_with('%')) {
      ++report.skipped_lines;
      continue;
    }
    const std::string_view to = take_word(line);
    if (to.empty())
      reader.fail(fmt::format("expected two node names, found one ({})", quote(from)));
    const NameCode first = builder.code(from);
    builder.add_edge(first, builder.code(to));
    take_number_pairs(reader, separator, [&](NameCode a, NameCode b) { builder.add_edge(a, b); });
  }
  if (builder.empty()) throw Error(reader.name() + ": it has no nodes or edges");
  Graph graph = builder.finish(resolve_threads(options.threads));
  report.self_loops = builder.self_loops();
  report.merged_edges = builder.edges_added() - builder.self_loops() - graph.edge_count();
  return {std::move(graph), std::move(report)};
}

Graph read_graph(const std::string& path, const ReadOptions& options, const Monitor& monitor) {
  return load_graph(path, options, monitor).graph;
}

}  // namespace optiperc
