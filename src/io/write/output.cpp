#include "io/write/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <list>
#include <random>
#include <utility>
#include <vector>

#include "optiperc/error.hpp"
#include "support/monitoring.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

[[noreturn]] void fail_to_write(const std::string& name, int cause) {
  throw Error(fmt::format("{}: cannot write it: {}", name, system_error_text(cause)));
}

/// Lies beside its target, so that the rename stays within one file system.
class TemporaryFile {
 public:
  explicit TemporaryFile(std::filesystem::path target)
      : target_(std::move(target)),
        path_(target_.parent_path() / fmt::format(".optiperc-{:08x}.part", std::random_device()())),
        descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) fail_to_write(target_, errno);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!path_.empty()) unlink(path_.c_str());
  }

  void fill(const OutputFile& file, const Monitor& monitor) {
    Output out(descriptor_, target_, monitor);
    file.write(out);
    out.flush();
    // Some file systems report a full disk only now.
    if (fsync(descriptor_) != 0 || close(std::exchange(descriptor_, -1)) != 0) {
      fail_to_write(target_, errno);
    }
  }

  void put_in_place() {
    if (rename(path_.c_str(), target_.c_str()) != 0) fail_to_write(target_, errno);
    path_.clear();
  }

  /// A link, unlike a rename, fails where the name is taken, also over NFS.
  bool put_in_free_place() {
    if (link(path_.c_str(), target_.c_str()) == 0) return true;
    if (errno == EEXIST || std::filesystem::exists(target_)) return false;
    put_in_place();  // this file system has no links
    return true;
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path target_;
  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace

Output& Output::operator<<(std::uint64_t number) { return *this << std::to_string(number); }
Output& Output::operator<<(double number) { return *this << number_text(number); }

void Output::flush() {
  for (std::string_view left = buffer_; !left.empty();) {
    throw_if_cancelled(monitor_);
    const ssize_t count = write(descriptor_, left.data(), left.size());
    if (count < 0 && errno != EINTR) fail_to_write(name_, errno);
    if (count > 0) left.remove_prefix(static_cast<std::size_t>(count));
  }
  buffer_.clear();
}

void write_files(std::span<const OutputFile> files, const Monitor& monitor,
                 const std::function<void(std::span<const std::filesystem::path>)>& when_written) {
  std::vector<std::filesystem::path> names;
  std::list<TemporaryFile> written;
  for (const OutputFile& file : files) {
    std::error_code ignored;
    const auto status = std::filesystem::status(file.path, ignored);
    if (exists(status) && !is_regular_file(status)) {
      throw Error(file.path.string() + ": cannot write it: it is there, and is not a plain file");
    }
    written.emplace_back(file.path).fill(file, monitor);
    names.push_back(written.back().path());
  }
  throw_if_cancelled(monitor);
  if (when_written) when_written(names);
  for (TemporaryFile& file : written) file.put_in_place();
}

bool write_new_file(const OutputFile& file, const Monitor& monitor) {
  TemporaryFile written(file.path);
  written.fill(file, monitor);
  return written.put_in_free_place();
}

void prepare_folder(const std::filesystem::path& folder) {
  if (folder.empty()) return;
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure) fail_to_write(folder, failure.value());
  if (access(folder.c_str(), W_OK | X_OK) != 0) fail_to_write(folder, errno);
}

}  // namespace optiperc
