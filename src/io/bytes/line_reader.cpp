#include "io/bytes/line_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "optiperc/error.hpp"
#include "support/monitoring.hpp"

namespace optiperc {

void LineReader::refill() {
  constexpr std::size_t kBlock = std::size_t{1} << 16;
  constexpr std::size_t kPadding = 16;
  std::copy(buffer_.data() + begin_, buffer_.data() + end_, buffer_.data());
  end_ -= begin_;
  begin_ = lines_end_ = 0;
  while (lines_end_ == 0) {
    throw_if_cancelled(monitor_);
    if (end_ > kLongestLine) {
      fail_at(number_ + 1,
              fmt::format("the line is longer than the limit of {} MiB", kLongestLine >> 20));
    }
    buffer_.resize(end_ + kBlock + kPadding);
    const std::size_t count = text_->read({buffer_.data() + end_, kBlock});
    const std::size_t last = std::string_view(buffer_.data() + end_, count).rfind('\n');
    if (last != std::string_view::npos) lines_end_ = end_ + last + 1;
    end_ += count;
    std::fill_n(buffer_.data() + end_, kPadding, '\n');
    if (count > 0) continue;
    if (end_ == 0) return;
    lacks_last_ending_ = true;
    lines_end_ = ++end_;
  }
}

std::string_view LineReader::whole_lines() {
  if (begin_ == lines_end_) refill();
  return {buffer_.data() + begin_, lines_end_ - begin_};
}

bool LineReader::next(std::string_view& line) {
  const std::string_view lines = whole_lines();
  if (lines.empty()) return false;
  line = lines.substr(0, lines.find('\n'));
  skip(line.size() + 1, 1);
  return true;
}

void LineReader::fail_at(std::size_t line, std::string_view cause) const {
  throw Error(fmt::format("{}:{}: {}", name(), std::max<std::size_t>(line, 1), cause));
}

}  // namespace optiperc
