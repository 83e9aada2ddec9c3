// Graphviz's DOT. An edge to a subgraph or a list of nodes is an edge to each of them.

#include <algorithm>

#include "io/formats/formats.hpp"
#include "io/formats/scanner.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

class DotReader {
 public:
  explicit DotReader(Reading& reading) : reading_(reading), scanner_(reading) {
    scanner_.escapes_quotes = true;
    advance();
  }

  void read() {
    for (; kind_ != '{'; advance()) {
      if (kind_ != kWord) scanner_.fail("expected \"graph {\"");
      reading_.is_directed = reading_.is_directed || is_keyword("digraph");
    }
    take_block(0);
    if (kind_ != 0)
      scanner_.fail("there is more after the graph; save the one that you want on its own");
  }

 private:
  static constexpr char kWord = 'w';
  static constexpr char kEdge = 'e';
  /// Two long lists make edges without end from a small file.
  static constexpr std::size_t kMostEdgesOfSets = 10'000'000;
  using Nodes = std::vector<NameCode>;

  [[nodiscard]] bool is_keyword(std::string_view word) const {
    return kind_ == kWord && !is_quoted_ && lower_case(text_) == word;
  }

  void skip_comments() {
    for (scanner_.skip_blanks(); scanner_.peek() == '/'; scanner_.skip_blanks()) {
      scanner_.take();
      const bool is_block = scanner_.take() == '*';
      for (char last = 0, letter = scanner_.take(); letter != 0;
           last = std::exchange(letter, scanner_.take())) {
        if (is_block ? last == '*' && letter == '/' : letter == '\n') break;
      }
    }
  }

  /// "a" + "b" is "ab", and a backslash joins two lines.
  void take_quoted_parts() {
    while (true) {
      const std::string part = scanner_.take_quoted();
      for (std::size_t at = 0; at < part.size(); ++at) {
        const char escaped = part[at] == '\\' && at + 1 < part.size() ? part[++at] : '\0';
        if (escaped != 0 && escaped != '"' && escaped != '\n') text_ += '\\';
        if (escaped != '\n') text_ += part[at];
      }
      skip_comments();
      if (scanner_.peek() != '+') return;
      scanner_.take();
      skip_comments();
      if (scanner_.peek() != '"') scanner_.fail("expected text in quotes after +");
    }
  }

  void advance() {
    skip_comments();
    const auto in_word = [](char letter) {
      return is_digit(letter) || letter == '_' || letter == '.' ||
             ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z') || (letter & 0x80) != 0;
    };
    kind_ = kWord;
    is_quoted_ = scanner_.peek() == '"' || scanner_.peek() == '<';
    if (scanner_.peek() == '"') {
      text_.clear();
      take_quoted_parts();
    } else if (scanner_.peek() == '<') {
      int depth = 0;
      text_ = scanner_
                  .take_while([&](char letter) {
                    return (depth += (letter == '<' ? 1 : 0) - (letter == '>' ? 1 : 0)) > 0;
                  })
                  .substr(1);
      scanner_.take();
    } else if (in_word(scanner_.peek())) {
      text_ = scanner_.take_while(in_word);
    } else if (const char sign = scanner_.take(); sign != '-') {
      kind_ = sign;
    } else if (scanner_.peek() == '-' || scanner_.peek() == '>') {
      scanner_.take();
      kind_ = kEdge;
    } else {
      text_ = "-" + scanner_.take_while(in_word);
    }
  }

  std::string take_word_token() {
    if (kind_ == 0) scanner_.fail("a brace is still open at the end, so the file may be truncated");
    if (kind_ != kWord) scanner_.fail("expected a name");
    std::string word = text_;
    advance();
    return word;
  }

  /// From "{" to "}". Returns the nodes within, unless it is the graph itself.
  Nodes take_block(std::size_t depth) {
    if (depth > kDeepestNesting)
      scanner_.fail("subgraphs nest deeper than the limit of " + std::to_string(kDeepestNesting));
    Nodes members;
    for (advance(); kind_ != '}';) {
      if (kind_ == ';') {
        advance();
      } else if (is_keyword("node") || is_keyword("edge") || is_keyword("graph")) {
        advance();
        take_attributes(std::nullopt);
      } else {
        take_statement(depth, members);
        if (depth == 0) members.clear();
      }
    }
    advance();
    return members;
  }

  /// A subgraph, or names with commas between. Nothing for "key = value".
  Nodes take_end(std::size_t depth) {
    if (kind_ == '{') return take_block(depth + 1);
    if (is_keyword("subgraph")) {
      advance();
      if (kind_ == '{') return take_block(depth + 1);
      Nodes& members = subgraphs_[take_word_token()];
      const Nodes added = kind_ == '{' ? take_block(depth + 1) : Nodes();
      members.insert(members.end(), added.begin(), added.end());
      std::ranges::sort(members);
      members.erase(std::unique(members.begin(), members.end()), members.end());
      return members;
    }
    for (Nodes nodes;; advance()) {
      const std::string name = take_word_token();
      const bool is_setting = kind_ == '=';
      if (!is_setting)
        reading_.builder.add_node(nodes.emplace_back(reading_.code(name, scanner_.line())));
      while (kind_ == '=' || kind_ == ':') {  // a value or a port
        advance();
        take_word_token();
      }
      if (kind_ != ',') return nodes;
    }
  }

  void take_statement(std::size_t depth, Nodes& members) {
    Nodes from = take_end(depth);
    const bool is_node = kind_ != kEdge && from.size() == 1;
    members.insert(members.end(), from.begin(), from.end());
    while (kind_ == kEdge) {
      advance();
      Nodes to = take_end(depth);
      if (from.size() > 1 && to.size() > 1 &&
          (edges_of_sets_ += from.size() * to.size()) > kMostEdgesOfSets)
        scanner_.fail("edges between sets of nodes are past the limit of " +
                      std::to_string(kMostEdgesOfSets));
      for (const NameCode source : from) {
        for (const NameCode target : to) reading_.builder.add_edge(source, target);
      }
      members.insert(members.end(), to.begin(), to.end());
      from = std::move(to);
    }
    take_attributes(is_node ? std::optional(from[0]) : std::nullopt);
  }

  void take_attributes(std::optional<NameCode> node) {
    while (kind_ == '[') {
      for (advance(); kind_ != ']';) {
        const std::string key = take_word_token();
        if (kind_ == '=') {
          advance();
          const std::string value = take_word_token();
          if (node && key == "name" && !value.empty()) reading_.builder.set_label(*node, value);
        }
        reading_.has_weights = reading_.has_weights || key == "weight";
        if (kind_ == ',' || kind_ == ';') advance();
      }
      advance();
    }
  }

  Reading& reading_;
  Scanner scanner_;
  /// kWord, kEdge, a sign, or 0 at the end.
  char kind_ = 0;
  std::string text_;
  bool is_quoted_ = false;
  std::unordered_map<std::string, Nodes> subgraphs_;
  std::size_t edges_of_sets_ = 0;
};

}  // namespace

void read_dot(Reading& reading) { DotReader(reading).read(); }

}  // namespace optiperc
