#include <set>

#include "graph/builder.hpp"
#include "io/write/graph_writers.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"
#include "support/random.hpp"

namespace optiperc::test {
namespace {

std::string awkward_name(Random& random) {
  static const std::vector<std::string> kParts{
      "a",  "007", "22.0", "1e+05", " ",     ",", ";",      "\"",     "#",
      "%",  "{}",  "é",    "<b>",   "&amp;", "'", "source", "target", "18446744073709551617",
      "\t", "*",   "7"};
  std::string name;
  for (unsigned count = 1 + random.below(3U); count > 0; --count)
    name += kParts[random.below(kParts.size())];
  return name;
}

Graph with_awkward_names(const Graph& graph, bool has_tabs, Random& random) {
  GraphBuilder builder;
  std::vector<NameCode> codes;
  for (std::set<std::string> used; codes.size() < graph.node_count();) {
    const std::string name = awkward_name(random);
    if ((!has_tabs && name.find('\t') != std::string::npos) || !used.insert(name).second) continue;
    builder.add_node(codes.emplace_back(builder.code(name)));
  }
  for (const Edge edge : edges_of(graph)) builder.add_edge(codes[edge.from], codes[edge.to]);
  return builder.finish(1);
}

std::vector<std::vector<std::string>> named_rows(const Graph& graph) {
  std::vector<std::vector<std::string>> rows;
  for (Node node = 0; node < graph.node_count(); ++node) {
    rows.push_back({graph.name(node)});
    for (const Node other : graph.neighbours(node)) rows.back().push_back(graph.name(other));
  }
  return rows;
}

}  // namespace

TEST(RoundTrip, KeepsNamesNumberingAndEdges) {
  const Folder folder;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const Graph numbered = any_graph(40, seed);
    const Graph graph =
        seed % 3 == 0 ? numbered : with_awkward_names(numbered, seed % 3 == 1, random);
    std::vector<OutputFile> files{
        {folder.path() / "list", [&](Output& out) { write_edge_list(out, graph); }},
        {folder.path() / "xml", [&](Output& out) { write_graphml(out, graph); }},
        {folder.path() / "market", [&](Output& out) { write_matrix_market(out, graph); }}};
    if (seed % 3 == 1) files.pop_back();  // Matrix Market's comments spell out control characters
    write_files(files, {});
    for (const OutputFile& file : files) {
      ASSERT_EQ(named_rows(read_graph(file.path)), named_rows(graph))
          << file.path << " seed " << seed;
    }
  }
}

TEST(GraphBuilder, KeepsNumberingWhenItDropsRepeats) {
  GraphBuilder builder;
  for (NameCode step = 0; step < 4'300'000; ++step)
    builder.add_edge(9 - step % 3, 100 + step / 2'100'000);
  const Graph graph = builder.finish(1);
  EXPECT_EQ(graph.edge_count(), 9U);
  std::string names;
  for (Node node = 0; node < graph.node_count(); ++node) names += graph.name(node) + ' ';
  EXPECT_EQ(names, "9 100 8 7 101 102 ");
}

}  // namespace optiperc::test
