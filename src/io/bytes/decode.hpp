#pragma once

#include "io/bytes/byte_stream.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

/// Text in UTF-8, UTF-16, UTF-32 or Windows-1252, as UTF-8 with no byte-order mark and with "\n"
/// for every line ending. Binary data is refused. `monitor` must outlive the stream.
Stream decode_text(Stream bytes, const Monitor& monitor);

}  // namespace optiperc
