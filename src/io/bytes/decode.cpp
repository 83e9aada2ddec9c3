#include "io/bytes/decode.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <optional>
#include <tuple>

#include "optiperc/error.hpp"
#include "support/monitoring.hpp"

namespace optiperc {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kDecodingBlock = std::size_t{1} << 16;

class Converter {
 public:
  explicit Converter(const char* from) : handle_(iconv_open("UTF-8", from)) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
      throw Error(fmt::format("this system cannot read {} text; save the file as UTF-8", from));
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  /// Converts as far as it can, and says how many bytes are left and whether those are invalid
  /// rather than only incomplete.
  std::pair<std::size_t, bool> convert(std::string& bytes, std::string& text) {
    text.resize(3 * bytes.size() + 4);
    char* from = bytes.data();
    char* to = text.data();
    std::size_t left = bytes.size();
    std::size_t room = text.size();
    const bool invalid = iconv(handle_, &from, &left, &to, &room) == SIZE_MAX && errno != EINVAL;
    text.resize(text.size() - room);
    return {left, invalid};
  }

 private:
  iconv_t handle_;
};

/// By the byte-order mark, or for UTF-16 without one by where the zero bytes are.
const char* wide_encoding(std::string_view head) {
  if (head.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (head.starts_with("\xff\xfe")) return "UTF-16LE";
  if (head.starts_with("\xfe\xff")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < head.size(); ++at) zeros[at % 2] += head[at] == 0 ? 1U : 0U;
  if (zeros[1] > head.size() / 8 + 8 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > head.size() / 8 + 8 * zeros[1]) return "UTF-16BE";
  return nullptr;
}

constexpr bool is_control(unsigned char byte) {
  return byte < '\t' || (byte > '\r' && byte < 0x1a);
}

struct Census {
  std::size_t line_ends = 0;
  bool has_high_bytes = false;
  bool has_returns = false;
  bool has_controls = false;
};

/// Written for the vectoriser: nearly every block needs nothing but this pass.
Census census_of(std::string_view text) {
  unsigned char bits = 0;
  unsigned char returns = 0;
  unsigned char controls = 0;
  std::size_t line_ends = 0;
  for (; !text.empty(); text.remove_prefix(std::min<std::size_t>(text.size(), 240))) {
    unsigned char ends = 0;
    for (const char letter : text.substr(0, 240)) {
      const auto byte = static_cast<unsigned char>(letter);
      bits |= byte;
      returns |= static_cast<unsigned char>(byte == '\r');
      controls |= static_cast<unsigned char>(is_control(byte));
      ends = static_cast<unsigned char>(ends + (byte == '\n' ? 1 : 0));
    }
    line_ends += ends;
  }
  return {line_ends, bits >= 0x80, returns != 0, controls != 0};
}

class DecodedStream final : public ByteStream {
 public:
  DecodedStream(Stream bytes, const Monitor& monitor)
      : ByteStream(bytes->name()), source_(std::move(bytes)), monitor_(monitor) {
    if (const char* wide = wide_encoding(source_->peek(512))) adopt(wide);
  }

 private:
  void adopt(const char* encoding) {
    encoding_ = encoding;
    converter_.emplace(encoding);
  }

  std::size_t read_some(std::span<char> out) override {
    while (used_ == text_.size()) {
      if (!decode_block()) return 0;
    }
    const std::size_t count = text_.copy(out.data(), out.size(), used_);
    used_ += count;
    return count;
  }

  bool decode_block() {
    const std::size_t carried = bytes_.size();
    bytes_.resize(carried + kDecodingBlock);
    bytes_.resize(carried + source_->read(std::span(bytes_).subspan(carried)));
    if (bytes_.empty()) return false;
    const bool is_last = bytes_.size() < carried + kDecodingBlock;

    Census census = census_of(bytes_);
    if (census.has_controls && !is_wide()) refuse_binary(bytes_);
    if (is_wide() || census.has_high_bytes) {
      convert(is_last);
      census = census_of(text_);
      if (census.has_controls) refuse_binary(text_);
    } else {
      text_.swap(bytes_);
      bytes_.clear();
    }
    if (is_first_ && text_.starts_with("\xef\xbb\xbf")) text_.erase(0, 3);
    if (census.has_returns || after_return_) census.line_ends = unify_line_ends();
    lines_ += census.line_ends;
    is_first_ = false;
    used_ = 0;
    return true;
  }

  [[nodiscard]] bool is_wide() const {
    return encoding_.starts_with("UTF-16") || encoding_.starts_with("UTF-32");
  }

  /// The first block beyond ASCII decides between UTF-8 and Windows-1252.
  void convert(bool is_last) {
    const bool is_deciding = encoding_.empty();
    if (is_deciding) adopt("UTF-8");
    auto [left, invalid] = converter_->convert(bytes_, text_);
    const bool saw_utf8 = is_deciding && census_of(text_).has_high_bytes;
    if ((invalid || (is_last && left > 0)) && is_deciding && !saw_utf8) {
      adopt("WINDOWS-1252");
      note(monitor_, name() + ": the text is not UTF-8, so it was read as Windows-1252");
      std::tie(left, invalid) = converter_->convert(bytes_, text_);
    } else if (is_deciding && !saw_utf8) {
      encoding_ = {};
    }
    if (invalid) {
      fail_at(text_, fmt::format("this is not valid {} text, as the rest of the file is. Save the "
                                 "whole file as UTF-8.",
                                 encoding_));
    }
    if (is_last && left > 0) fail_at(text_, "the text ends inside a letter, so it is truncated");
    bytes_.erase(0, bytes_.size() - left);
  }

  std::size_t unify_line_ends() {
    std::size_t kept = 0;
    for (const char letter : text_) {
      text_[kept] = letter == '\r' ? '\n' : letter;
      kept += letter == '\n' && after_return_ ? 0U : 1U;
      after_return_ = letter == '\r';
    }
    text_.resize(kept);
    return census_of(text_).line_ends;
  }

  [[noreturn]] void refuse_binary(std::string_view block) const {
    const auto* control = std::ranges::find_if(
        block, [](char letter) { return is_control(static_cast<unsigned char>(letter)); });
    fail_at({block.begin(), control},
            fmt::format("this is binary data, not text (it has the byte 0x{:02x})", +*control));
  }

  [[noreturn]] void fail_at(std::string_view before, std::string_view cause) const {
    throw Error(fmt::format("{}:{}: {}", name(), lines_ + census_of(before).line_ends + 1, cause));
  }

  Stream source_;
  const Monitor& monitor_;
  std::string_view encoding_;
  std::optional<Converter> converter_;
  std::string bytes_;
  std::string text_;
  std::size_t used_ = 0;
  std::size_t lines_ = 0;
  bool is_first_ = true;
  bool after_return_ = false;
};

}  // namespace

Stream decode_text(Stream bytes, const Monitor& monitor) {
  return std::make_unique<DecodedStream>(std::move(bytes), monitor);
}

}  // namespace optiperc
