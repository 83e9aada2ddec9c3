#include "io/unpack.hpp"

#include "io/gzip.hpp"

namespace optiperc {

Stream open_unpacked(const std::string& path) {
  Stream file = open_file(path);
  return file->peek(2) == "\x1f\x8b" ? gunzip(std::move(file)) : std::move(file);
}

}  // namespace optiperc
