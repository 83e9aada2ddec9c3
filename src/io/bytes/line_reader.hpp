#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/bytes/byte_stream.hpp"
#include "optiperc/monitor.hpp"
#include "support/memory.hpp"

namespace optiperc {

/// Lines of decoded text, with their numbers for messages.
class LineReader {
 public:
  static constexpr std::size_t kLongestLine = std::size_t{64} << 20;

  /// `monitor` must outlive the reader.
  LineReader(Stream text, const Monitor& monitor) : text_(std::move(text)), monitor_(monitor) {}

  /// Without its line ending; valid until the next call. False at the end.
  bool next(std::string_view& line);

  /// For a fast parser: the next whole lines, each with its ending. Empty at the end. At least 8
  /// bytes past them may be read.
  std::string_view whole_lines();
  /// Moves past the start of `whole_lines`.
  void skip(std::size_t bytes, std::size_t lines) {
    begin_ += bytes;
    number_ += lines;
  }

  /// Of the line that was read last.
  [[nodiscard]] std::size_t number() const { return number_; }
  [[nodiscard]] const std::string& name() const { return text_->name(); }
  /// True once the end is near, if the last line has no line ending.
  [[nodiscard]] bool lacks_last_ending() const { return lacks_last_ending_; }

  [[noreturn]] void fail(std::string_view cause) const { fail_at(number_, cause); }
  [[noreturn]] void fail_at(std::size_t line, std::string_view cause) const;

 private:
  void refill();

  Stream text_;
  const Monitor& monitor_;
  LargeVector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t lines_end_ = 0;
  std::size_t end_ = 0;
  std::size_t number_ = 0;
  bool lacks_last_ending_ = false;
};

}  // namespace optiperc
