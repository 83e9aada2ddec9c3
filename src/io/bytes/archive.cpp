#include "io/bytes/archive.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <exception>
#include <optional>

namespace optiperc {
namespace {

constexpr std::size_t kMostMembers = 100'000;

/// libarchive gives no path that the thread's locale cannot spell.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    before_ = uselocale(utf8);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(before_); }

 private:
  locale_t before_;
};

class ArchiveStream final : public ByteStream {
 public:
  ArchiveStream(std::string name, Stream source, bool has_members)
      : ByteStream(std::move(name)), source_(std::move(source)) {
    if (!handle_) throw std::bad_alloc();
    if (has_members) {
      archive_read_support_format_tar(handle_.get());
      archive_read_support_format_zip_streamable(handle_.get());
    } else {
      archive_read_support_filter_bzip2(handle_.get());
      archive_read_support_filter_xz(handle_.get());
      archive_read_support_filter_zstd(handle_.get());
      archive_read_support_format_raw(handle_.get());
      archive_read_support_format_empty(handle_.get());
    }
    if (archive_read_open(handle_.get(), this, nullptr, supply, nullptr) < ARCHIVE_WARN) give_up();
  }

  /// Moves to the next plain file and returns its path.
  std::optional<std::string> next_member() {
    const Utf8Locale for_the_path;
    for (archive_entry* entry = nullptr;;) {
      const int status = archive_read_next_header(handle_.get(), &entry);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (status < ARCHIVE_WARN || status == ARCHIVE_RETRY) give_up();
      if (++members_ > kMostMembers) fail("it has more files than the limit of 100,000");
      if (archive_entry_filetype(entry) != AE_IFREG) continue;
      is_inside_ = true;
      const char* path = archive_entry_pathname(entry);
      return path != nullptr ? path : "file-" + std::to_string(members_);
    }
  }

  /// An outer layer checks its checksum only at its end.
  void drain() {
    while (source_->read(block_) > 0) {
    }
  }

 private:
  static la_ssize_t supply(archive* /*handle*/, void* owner, const void** block) noexcept {
    auto& self = *static_cast<ArchiveStream*>(owner);
    try {
      *block = self.block_.data();
      return static_cast<la_ssize_t>(self.source_->read(self.block_));
    } catch (...) {
      self.source_failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  std::size_t read_some(std::span<char> out) override {
    if (!is_inside_) return 0;
    const la_ssize_t count = archive_read_data(handle_.get(), out.data(), out.size());
    if (count < 0) give_up();
    return static_cast<std::size_t>(count);
  }

  [[noreturn]] void give_up() const {
    if (source_failure_) std::rethrow_exception(source_failure_);
    const char* cause = archive_error_string(handle_.get());
    fail("cannot unpack it, so it may be truncated or damaged: " +
         std::string(cause != nullptr ? cause : "bad data"));
  }

  Stream source_;
  std::vector<char> block_ = std::vector<char>(std::size_t{1} << 16);
  std::exception_ptr source_failure_;
  std::unique_ptr<archive, int (*)(archive*)> handle_{archive_read_new(), archive_read_free};
  std::size_t members_ = 0;
  bool is_inside_ = false;
};

}  // namespace

Stream decompress(Stream packed) {
  const std::string name = packed->name();
  auto stream = std::make_unique<ArchiveStream>(name, std::move(packed), false);
  stream->next_member();
  return stream;
}

std::vector<std::string> list_members(Stream archive) {
  const std::string name = archive->name();
  ArchiveStream stream(name, std::move(archive), true);
  std::vector<std::string> members;
  while (auto member = stream.next_member()) members.push_back(std::move(*member));
  stream.drain();
  return members;
}

Stream open_member(Stream archive, const std::string& member) {
  const std::string name = archive->name() + "(" + member + ")";
  auto stream = std::make_unique<ArchiveStream>(name, std::move(archive), true);
  for (auto next = stream->next_member(); next != member; next = stream->next_member()) {
    if (!next) stream->fail("the archive changed while it was read");
  }
  return stream;
}

}  // namespace optiperc
