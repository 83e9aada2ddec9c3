#pragma once

#include <string>
#include <vector>

#include "io/bytes/byte_stream.hpp"

namespace optiperc {

/// bzip2, xz or zstd data.
Stream decompress(Stream packed);

/// The paths of the files in a zip or tar archive.
std::vector<std::string> list_members(Stream archive);
Stream open_member(Stream archive, const std::string& member);

}  // namespace optiperc
