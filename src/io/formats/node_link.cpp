// The node-link JSON of networkx and D3: {"nodes": [{"id": ...}], "links": [{"source": ...}]}.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/formats/formats.hpp"
#include "io/formats/scanner.hpp"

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
    nodes_.finish();
  }

 private:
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

  [[nodiscard]] std::string id_in(const Value& item, const char* key) const {
    if (!item.contains(key)) return {};
    const Value& id = item[key];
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
      nodes_.declare(id_in(parsed, "id"), scanner_.line());
    } else if (list_ == "links" || list_ == "edges") {
      nodes_.add_edge(id_in(parsed, "source"), id_in(parsed, "target"), scanner_.line());
      reading_.has_weights = reading_.has_weights || parsed.contains("weight");
    }
    return false;
  }

  Reading& reading_;
  Scanner scanner_;
  NodeRegister nodes_;
  std::string list_;
};

}  // namespace

void read_node_link(Reading& reading) { NodeLinkReader(reading).read(); }

}  // namespace optiperc
