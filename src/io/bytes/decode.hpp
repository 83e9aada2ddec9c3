#pragma once

#include "io/bytes/byte_stream.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

struct Encoding {
  /// Empty to go by a byte-order mark, an XML declaration or the bytes.
  std::string name{};
  /// It applies only if the text is not UTF-8.
  bool is_fallback = false;
};

/// The system's name for an encoding. Throws OptionError if it has none.
std::string known_encoding(std::string_view name);

/// The text as UTF-8, with no byte-order marks and with "\n" for every line ending. Binary data is
/// refused, as is a code page that is not Western unless it is named. `monitor` must outlive the
/// stream.
Stream decode_text(Stream bytes, const Monitor& monitor, const Encoding& encoding = {});

}  // namespace optiperc
