// The node-link JSON of networkx and D3: {"nodes": [{"id": ...}], "links": [{"source": ...}]}.
// Where D3's nodes have no id, a link gives their positions or their names.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/formats/formats.hpp"
#include "io/formats/scanner.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

using Value = nlohmann::ordered_json;

/// Takes each node and link as it is parsed, so that the document is never whole in memory.
class NodeLinkReader {
 public:
  explicit NodeLinkReader(Reading& reading)
      : reading_(reading), scanner_(reading), nodes_(reading) {}

  void read() {
    Value rest;
    try {
      rest = Value::parse(Letters{&scanner_}, Letters{nullptr},
                          [&](int depth, Value::parse_event_t event, Value& parsed) {
                            return take(static_cast<std::size_t>(depth), event, parsed);
                          });
    } catch (const Value::exception& error) {
      scanner_.fail(fmt::format("the JSON is broken or truncated: {:.200}", error.what()));
    }
    if (!rest.contains("nodes") || !(rest.contains("links") || rest.contains("edges"))) {
      reading_.fail(
          R"(only node-link JSON is read, with lists of "nodes" and of "links" or "edges")");
    }
    reading_.is_directed = rest.contains("directed") && rest["directed"] == true;
    if (rest.contains("directed") && !reading_.is_directed) reading_.set_all_two_way();
    for (const Link& link : early_links_) add_link(link);
    nodes_.finish();
  }

 private:
  struct Link {
    Value source;
    Value target;
    std::size_t line;
  };

  struct Letters {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = char;

    char operator*() const { return scanner->peek(); }
    Letters& operator++() {
      scanner->take();
      return *this;
    }
    bool operator!=(const Letters& /*end*/) const { return scanner->peek() != 0; }

    Scanner* scanner;
  };

  static Value member(const Value& item, const char* key) {
    return item.contains(key) ? item[key] : Value("");
  }

  void add_node(const Value& node) {
    if (!has_ids_) {
      has_ids_ = node.contains("id");
      if (*has_ids_)
        std::ranges::for_each(std::exchange(early_links_, {}),
                              [&](const Link& link) { add_link(link); });
    }
    if (*has_ids_) {
      nodes_.declare(text_of(member(node, "id")), scanner_.line());
      return;
    }
    const std::string position = std::to_string(node_count_++);
    const NameCode code = nodes_.declare(position, scanner_.line());
    const std::string name = text_of(
        node.is_primitive() ? node : member(node, node.contains("name") ? "name" : "label"));
    if (name.empty()) return;
    reading_.builder.set_label(code, name);
    if (const auto [entry, is_new] = positions_.try_emplace(name, position); !is_new)
      entry->second.clear();
    has_numbers_for_names_ =
        has_numbers_for_names_ || node.is_number() || member(node, "name").is_number();
  }

  [[nodiscard]] std::string end_of(const Value& end, std::size_t line) const {
    std::string text = text_of(end);
    if (has_ids_ != false || (end.is_number() && !has_numbers_for_names_) || text.empty())
      return text;
    const auto found = positions_.find(text);
    if (found == positions_.end() || found->second.empty())
      reading_.fail(
          fmt::format("a link names {}, which is not the name of exactly one node", quote(text)),
          line);
    return found->second;
  }

  void add_link(const Link& link) {
    nodes_.add_edge(end_of(link.source, link.line), end_of(link.target, link.line), link.line);
  }

  [[nodiscard]] std::string text_of(const Value& id) const {
    if (id.is_number_float() && std::abs(id.get<double>()) >= 0x1p53)
      scanner_.fail("an id is too long for a JSON number; put it in quotes");
    return id.is_string() ? id.get<std::string>() : id.dump();
  }

  /// Returns whether to keep it.
  bool take(std::size_t depth, Value::parse_event_t event, const Value& parsed) {
    if (depth > kDeepestNesting)
      scanner_.fail(fmt::format("it nests deeper than the limit of {}", kDeepestNesting));
    if (depth == 1 && event == Value::parse_event_t::key) list_ = parsed.get<std::string>();
    const bool is_item = event == Value::parse_event_t::object_end ||
                         event == Value::parse_event_t::array_end ||
                         event == Value::parse_event_t::value;
    if (depth != 2 || !is_item) return true;
    if (list_ == "nodes") {
      add_node(parsed);
    } else if (list_ == "links" || list_ == "edges") {
      Link link{member(parsed, "source"), member(parsed, "target"), scanner_.line()};
      if (has_ids_) {
        add_link(link);
      } else {
        early_links_.push_back(std::move(link));
      }
      reading_.has_weights = reading_.has_weights || parsed.contains("weight");
    }
    return false;
  }

  Reading& reading_;
  Scanner scanner_;
  NodeRegister nodes_;
  std::string list_;
  /// Unset until the first node.
  std::optional<bool> has_ids_;
  std::vector<Link> early_links_;
  std::size_t node_count_ = 0;
  /// By name; empty where two nodes share it.
  std::unordered_map<std::string, std::string> positions_;
  bool has_numbers_for_names_ = false;
};

}  // namespace

void read_node_link(Reading& reading) { NodeLinkReader(reading).read(); }

}  // namespace optiperc
