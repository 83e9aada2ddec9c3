#include "io/write/seed_writer.hpp"

#include "support/text.hpp"

namespace optiperc {

void write_seeds(Output& out, const Graph& graph, const SeedResult& result, CsvNames& names) {
  out << "rank,node,degree,spread\n";
  for (std::size_t index = 0; index < result.order.size(); ++index) {
    out << index + 1 << ',';
    names.write(out, graph.name(result.order[index]));
    out << ',' << result.degrees[index] << ',' << number_text(result.spreads[index + 1]) << '\n';
  }
}

}  // namespace optiperc
