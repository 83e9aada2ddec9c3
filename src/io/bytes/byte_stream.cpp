#include "io/bytes/byte_stream.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>

#include "optiperc/error.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

class FileStream final : public ByteStream {
 public:
  explicit FileStream(const std::string& path)
      : ByteStream(path == "-" ? "standard input" : path),
        descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail("cannot open it: " + system_error_text(errno));
  }
  ~FileStream() override { close(descriptor_); }

 private:
  std::size_t read_some(std::span<char> out) override {
    while (true) {
      const ssize_t count = ::read(descriptor_, out.data(), out.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR) fail("cannot read it: " + system_error_text(errno));
    }
  }

  int descriptor_;
};

class MemoryStream final : public ByteStream {
 public:
  MemoryStream(std::string name, std::string_view bytes)
      : ByteStream(std::move(name)), bytes_(bytes) {}

 private:
  std::size_t read_some(std::span<char> out) override {
    const std::size_t count = bytes_.copy(out.data(), out.size());
    bytes_.remove_prefix(count);
    return count;
  }

  std::string_view bytes_;
};

}  // namespace

std::size_t ByteStream::fill(std::span<char> out) {
  std::size_t filled = 0;
  while (filled < out.size() && !has_ended_) {
    const std::size_t count = read_some(out.subspan(filled));
    has_ended_ = count == 0;
    filled += count;
    bytes_taken_ += count;
  }
  return filled;
}

std::size_t ByteStream::read(std::span<char> out) {
  const std::size_t copied = peeked_.copy(out.data(), out.size(), peeked_used_);
  peeked_used_ += copied;
  return copied + fill(out.subspan(copied));
}

std::string_view ByteStream::peek(std::size_t count) {
  peeked_.erase(0, peeked_used_);
  peeked_used_ = 0;
  while (peeked_.size() < count && !has_ended_) {
    const std::size_t held = peeked_.size();
    peeked_.resize(std::min(count, 4 * held + 4096));
    peeked_.resize(held + fill(std::span(peeked_).subspan(held)));
  }
  return std::string_view(peeked_).substr(0, count);
}

void ByteStream::fail(std::string_view cause) const {
  throw Error(fmt::format("{}: {}", name_, cause));
}

Checksum checksum_of(ByteStream& stream) {
  std::string block(std::size_t{1} << 16, '\0');
  uLong crc = 0;
  while (const std::size_t count = stream.read(block))
    crc = crc32_z(crc, reinterpret_cast<const Bytef*>(block.data()), count);
  return {stream.bytes_taken(), static_cast<std::uint32_t>(crc)};
}

Stream open_bytes(std::string name, std::string_view bytes) {
  return std::make_unique<MemoryStream>(std::move(name), bytes);
}

Stream open_file(const std::string& path) { return std::make_unique<FileStream>(path); }

}  // namespace optiperc
