// Graphviz's DOT. An edge to a whole subgraph is refused.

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
    std::size_t depth = 0;
    do {
      if (kind_ == kWord) {
        take_statement();
        continue;
      }
      if (kind_ == 0)
        scanner_.fail("a brace is still open at the end, so the file may be truncated");
      if (!contains("{};", {&kind_, 1}))
        scanner_.fail("expected a node's name; edges to a whole subgraph are not read");
      depth = depth + (kind_ == '{' ? 1 : 0) - (kind_ == '}' ? 1 : 0);
      advance();
    } while (depth > 0);
    if (kind_ != 0)
      scanner_.fail("there is more after the graph; save the one that you want on its own");
  }

 private:
  static constexpr char kWord = 'w';
  static constexpr char kEdge = 'e';

  [[nodiscard]] bool is_keyword(std::string_view word) const {
    return !is_quoted_ && lower_case(text_) == word;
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

  void advance() {
    skip_comments();
    const auto in_word = [](char letter) {
      return is_digit(letter) || letter == '_' || letter == '.' ||
             ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z') || (letter & 0x80) != 0;
    };
    kind_ = kWord;
    is_quoted_ = scanner_.peek() == '"' || scanner_.peek() == '<';
    if (scanner_.peek() == '"') {
      text_ = scanner_.take_quoted();
      for (std::size_t at = 0; (at = text_.find("\\\"", at)) != std::string::npos; ++at)
        text_.erase(at, 1);
    } else if (scanner_.peek() == '<') {
      int depth = 0;
      text_ = scanner_.take_while([&](char letter) {
        return (depth += (letter == '<' ? 1 : 0) - (letter == '>' ? 1 : 0)) > 0;
      });
      text_ += scanner_.take();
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
    if (kind_ != kWord || is_keyword("subgraph"))
      scanner_.fail("expected a name; edges to a whole subgraph are not read");
    std::string word = text_;
    advance();
    return word;
  }

  void take_statement() {
    if (is_keyword("subgraph")) {
      advance();
      if (kind_ == kWord) advance();
      return;
    }
    const bool sets_defaults = is_keyword("node") || is_keyword("edge") || is_keyword("graph");
    const std::string first = take_word_token();
    if (kind_ == '=') {
      advance();
      take_word_token();
      return;
    }
    if (sets_defaults) return take_attributes(std::nullopt);
    NameCode node = reading_.code(first, scanner_.line());
    reading_.builder.add_node(node);
    bool is_edge = false;
    while (kind_ == kEdge || kind_ == ':') {
      const bool is_port = kind_ == ':';
      advance();
      const std::string word = take_word_token();
      if (is_port) continue;
      const NameCode from = std::exchange(node, reading_.code(word, scanner_.line()));
      reading_.builder.add_edge(from, node);
      is_edge = true;
    }
    take_attributes(is_edge ? std::nullopt : std::optional(node));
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
};

}  // namespace

void read_dot(Reading& reading) { DotReader(reading).read(); }

}  // namespace optiperc
