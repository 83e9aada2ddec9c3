#pragma once

#include <string>
#include <vector>

#include "io/bytes/byte_stream.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

struct Unpacked {
  Stream stream;
  /// In lower case and without the packing: "edges.csv" for data/Edges.csv.gz.
  std::string file_name;
  /// Outermost first, such as "gzip" and "tar".
  std::vector<std::string> layers{};
};

/// Opens every layer of compression and archiving around `file`, which was opened from `path`.
/// `monitor` must outlive the stream.
Unpacked unpack(Stream file, const std::string& path, const std::string& member,
                const Monitor& monitor);

}  // namespace optiperc
