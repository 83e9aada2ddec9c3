#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace optiperc {

/// One layer of an input: a file, a decompressor or a decoder.
class ByteStream {
 public:
  explicit ByteStream(std::string name) : name_(std::move(name)) {}
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  virtual ~ByteStream() = default;

  /// Fills `out` unless the stream ends first, and returns how many bytes it gave.
  std::size_t read(std::span<char> out);
  /// Up to `count` of the next bytes, left in the stream.
  std::string_view peek(std::size_t count);

  [[nodiscard]] std::size_t bytes_taken() const { return bytes_taken_; }
  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[noreturn]] void fail(std::string_view cause) const;

 protected:
  /// At least one byte, or none at the end.
  virtual std::size_t read_some(std::span<char> out) = 0;

 private:
  std::size_t fill(std::span<char> out);

  std::string name_;
  std::string peeked_;
  std::size_t peeked_used_ = 0;
  std::size_t bytes_taken_ = 0;
  bool has_ended_ = false;
};

using Stream = std::unique_ptr<ByteStream>;

struct Checksum {
  std::size_t bytes = 0;
  std::uint32_t crc32 = 0;
};
/// Reads it to its end.
Checksum checksum_of(ByteStream& stream);

/// "-" is standard input.
Stream open_file(const std::string& path);
/// `bytes` must outlive the stream.
Stream open_bytes(std::string name, std::string_view bytes);

}  // namespace optiperc
