#include "io/write/folder_lock.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <thread>

#include "support/monitoring.hpp"

namespace optiperc {

FolderLock::FolderLock(const std::filesystem::path& folder, std::size_t number)
    : descriptor_(open((folder / kFolderRecordName).c_str(),
                       O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666)),
      number_(number) {}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

bool FolderLock::try_to_take() {
  // Far past the file's text, since SMB refuses to write where another holds a lock.
  constexpr off_t kFirstByte = off_t{1} << 30;
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_start = kFirstByte + static_cast<off_t>(number_);
  range.l_len = 1;
  is_exclusive_ = fcntl(descriptor_, F_OFD_SETLK, &range) == 0;
  return is_exclusive_ || (errno != EAGAIN && errno != EACCES && errno != EINTR);
}

void FolderLock::take(const Monitor& monitor) {
  // A blocking call could not be cancelled.
  while (!try_to_take()) {
    throw_if_cancelled(monitor);
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

}  // namespace optiperc
