#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "graph/node_finder.hpp"
#include "io/bytes/decode.hpp"
#include "io/bytes/field_splitter.hpp"
#include "io/bytes/unpack.hpp"
#include "io/table/node_tables.hpp"
#include "io/write/order_writer.hpp"
#include "optiperc/error.hpp"
#include "support/monitoring.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

struct Listed {
  std::string name;
  std::size_t line;
};

char separator_of(std::string_view line) {
  for (const char separator : {'\t', ',', ';'}) {
    FieldSplitter splitter(separator);
    if (splitter.split(line) && splitter.fields().size() > 1) return separator;
  }
  return ' ';
}

class NodeListReader {
 public:
  NodeListReader(const std::string& path, const Graph& graph, const Monitor& monitor)
      : reader_(decode_text(unpack(open_file(path), path, "", monitor).stream, monitor), monitor),
        finder_(graph),
        first_lines_(graph.node_count(), 0) {}

  std::vector<Node> read(const std::string& column) {
    std::string_view line;
    if (!next_row(line)) throw Error(reader_.name() + ": it lists no nodes");
    if (choose_column(line, column)) take(line);
    while (next_row(line)) take(line);

    // One file has one form, so a single name that lacks its guard shows that it is raw.
    const bool is_guarded = std::ranges::all_of(listed_, [&](const Listed& entry) {
      return !needs_formula_guard(entry.name) ||
             (entry.name.starts_with('\'') && finder_.find(entry.name.substr(1)));
    });
    std::vector<Node> nodes;
    for (const Listed& entry : listed_) nodes.push_back(resolve(entry, is_guarded));
    return nodes;
  }

 private:
  bool next_row(std::string_view& line) {
    while (reader_.next(line)) {
      const std::string_view text = trim(line);
      const bool is_comment = (text.starts_with('#') || text.starts_with('%')) &&
                              !finder_.find(text) && !finder_.find(text.substr(0, text.find(',')));
      if (text.find_first_not_of(",; \t") != std::string_view::npos && !is_comment) return true;
    }
    return false;
  }

  /// True if the first row is data, not a header.
  bool choose_column(std::string_view line, const std::string& wanted) {
    if (wanted.empty() && finder_.find(trim(line)) && trim(line) != "node") return true;
    FieldSplitter first(separator_of(line));
    first.split(line);
    const auto& fields = first.fields();
    if (fields.size() > 1) splitter_.emplace(separator_of(line));

    const std::string title = wanted.empty() ? "node" : lower_case(wanted);
    const auto named = std::ranges::find(fields, title, lower_case);
    const auto number = parse_number<std::size_t>(wanted);
    if (!number && named != fields.end()) {
      column_ = static_cast<std::size_t>(named - fields.begin());
      return false;
    }
    if (wanted.empty() && fields.size() <= 1) return true;
    if (wanted.empty()) {
      reader_.fail(
          fmt::format("{} is not a node of the graph, nor a header with a \"node\" "
                      "column. For a table, pass --column NAME or NUMBER.",
                      quote(line)));
    }
    if (!number || *number == 0 || *number > fields.size()) {
      reader_.fail(fmt::format("there is no column {} in {}", quote(wanted), quote(line)));
    }
    column_ = *number - 1;
    return finder_.find(fields[column_]) || is_decimal_number(fields[column_]) ||
           needs_formula_guard(fields[column_]);
  }

  void take(std::string_view line) {
    const std::size_t number = reader_.number();
    if (!splitter_ && (finder_.find(trim(line)) || !trim(line).starts_with('"'))) {
      listed_.push_back({std::string(trim(line)), number});
      return;
    }
    FieldSplitter& splitter = splitter_ ? *splitter_ : whole_line_;
    splitter.split_record(line, reader_);
    if (splitter.fields().size() <= column_) {
      reader_.fail(fmt::format("the row has no column {}", column_ + 1));
    }
    const std::string_view name = splitter.fields()[column_];
    const bool is_rank_zero = listed_.empty() && name.empty() && splitter.fields()[0] == "0";
    if (!is_rank_zero) listed_.push_back({std::string(name), number});
  }

  Node resolve(const Listed& entry, bool is_guarded) {
    const std::string_view name = entry.name;
    const bool has_guard = name.starts_with('\'') && needs_formula_guard(name);
    auto node = finder_.find(name.substr(is_guarded && has_guard ? 1 : 0));
    if (!node && has_guard) node = finder_.find(name.substr(1));
    if (!node) reader_.fail_at(entry.line, quote(name) + " is not a node of the graph");
    if (first_lines_[*node] != 0) {
      reader_.fail_at(entry.line, fmt::format("{} is listed twice; it is also on line {}",
                                              quote(name), first_lines_[*node]));
    }
    first_lines_[*node] = entry.line;
    return *node;
  }

  LineReader reader_;
  NodeFinder finder_;
  std::optional<FieldSplitter> splitter_;
  FieldSplitter whole_line_{'\n'};
  std::size_t column_ = 0;
  std::vector<Listed> listed_;
  LargeVector<std::size_t> first_lines_;
};

}  // namespace

std::vector<Node> read_node_list(const std::string& path, const Graph& graph,
                                 const std::string& column, const Monitor& monitor) {
  return NodeListReader(path, graph, monitor).read(column);
}

}  // namespace optiperc
