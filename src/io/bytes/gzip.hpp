#pragma once

#include "io/bytes/byte_stream.hpp"

namespace optiperc {

/// Uses zlib directly, as libarchive does not check a gzip file's checksum.
Stream gunzip(Stream packed);

}  // namespace optiperc
