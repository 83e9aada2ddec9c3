#pragma once

#include <string>

#include "io/byte_stream.hpp"

namespace optiperc {

/// A file's content, decompressed if it needs to be.
Stream open_unpacked(const std::string& path);

}  // namespace optiperc
