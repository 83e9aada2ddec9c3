#pragma once

#include <string>
#include <vector>

#include "io/reading.hpp"
#include "support/monitoring.hpp"

namespace optiperc {

/// Text a letter at a time, for formats in which lines mean nothing.
class Scanner {
 public:
  explicit Scanner(Reading& reading) : reading_(reading) {}

  /// 0 at the end.
  char peek() {
    if (used_ == filled_) {
      throw_if_cancelled(reading_.monitor);
      filled_ = reading_.stream->read(block_);
      used_ = 0;
    }
    return used_ < filled_ ? block_[used_] : '\0';
  }

  char take() {
    const char letter = peek();
    used_ += letter != 0 ? 1 : 0;
    line_ += letter == '\n' ? 1 : 0;
    return letter;
  }

  template <class Test>
  std::string take_while(const Test& test) {
    std::string text;
    while (peek() != 0 && test(peek())) {
      if (text.size() > LineReader::kLongestLine) fail("a word is longer than the limit of 64 MiB");
      text += take();
    }
    return text;
  }

  /// Also skips comments from "#" to the end of the line.
  void skip_blanks() {
    for (bool in_comment = false; peek() != 0; take()) {
      in_comment = peek() == '#' || (in_comment && peek() != '\n');
      if (!in_comment && peek() != ' ' && peek() != '\t' && peek() != '\n') return;
    }
  }

  /// From an opening double quote. A backslash may stand before a quote within it.
  std::string take_quoted() {
    const std::size_t first_line = line_;
    take();
    bool is_escaped = false;
    std::string text = take_while([&](char letter) {
      const bool ends = letter == '"' && !is_escaped;
      is_escaped = escapes_quotes && letter == '\\' && !is_escaped;
      return !ends;
    });
    if (take() == 0) reading_.fail("a quote opens here and never closes", first_line);
    return text;
  }

  [[nodiscard]] std::size_t line() const { return line_; }
  [[noreturn]] void fail(std::string_view cause) const { reading_.fail(cause, line_); }

  bool escapes_quotes = false;

 private:
  Reading& reading_;
  std::vector<char> block_ = std::vector<char>(std::size_t{1} << 16);
  std::size_t used_ = 0;
  std::size_t filled_ = 0;
  std::size_t line_ = 1;
};

}  // namespace optiperc
