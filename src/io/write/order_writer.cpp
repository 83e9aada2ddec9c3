#include "io/write/order_writer.hpp"
#include "support/text.hpp"

namespace optiperc {

std::string score_text(const Result& result, std::size_t index) {
  if (!result.scores.empty()) return std::to_string(result.scores[index]);
  return result.centralities.empty() ? "" : number_text(result.centralities[index]);
}

void write_order(Output& out, const Graph& graph, const Result& result, CsvNames& names) {
  const std::vector<double>& costs = result.options.costs;
  out << "rank,node,degree,score,largest_component" << (costs.empty() ? "\n" : ",cost\n");
  double spent = 0;
  for (std::size_t index = 0; index < result.order.size(); ++index) {
    const Node node = result.order[index];
    out << index + 1 << ',';
    names.write(out, graph.name(node));
    out << ',' << graph.degree(node) << ',';
    out << score_text(result, index);
    out << ',' << result.curve.largest[index + 1];
    if (!costs.empty()) out << ',' << (spent += costs[node]);
    out << '\n';
  }
}

void write_curve(Output& out, const Graph& graph, std::span<const Node> order, const Curve& curve,
                 CsvNames& names) {
  out << "rank,node,largest_component,second_largest_component\n";
  for (std::size_t rank = 0; rank <= curve.removed; ++rank) {
    out << rank << ',';
    if (rank > 0) names.write(out, graph.name(order[rank - 1]));
    out << ',' << curve.largest[rank] << ',' << curve.second_largest[rank] << '\n';
  }
}

}  // namespace optiperc
