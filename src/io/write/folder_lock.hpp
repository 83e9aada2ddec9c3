#pragma once

#include <cstddef>
#include <filesystem>

#include "optiperc/monitor.hpp"

namespace optiperc {

/// The hidden file in an output folder. It lists what optiperc wrote there, and bears the locks.
constexpr const char* kFolderRecordName = ".optiperc";

/// One of a folder's numbered locks, held against other threads, processes and machines. It is an
/// fcntl lock, which NFS passes to its server, and which the system drops when its holder dies.
class FolderLock {
 public:
  /// For the folder's own files. Jobs count from 1.
  static constexpr std::size_t kWholeFolder = 0;

  FolderLock(const std::filesystem::path& folder, std::size_t number);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  /// False if another holds it. Where the file system has no locks, it is always true.
  bool try_to_take();
  void take(const Monitor& monitor);
  /// False if it was taken only for want of locks.
  [[nodiscard]] bool is_exclusive() const { return is_exclusive_; }

 private:
  int descriptor_;
  std::size_t number_;
  bool is_exclusive_ = false;
};

}  // namespace optiperc
