#pragma once

#include <string>

#include "io/reading.hpp"

namespace optiperc {

/// "gt", or empty for what may be text. Throws Error for a known binary format that is not read.
std::string detect_binary_format(ByteStream& content);

/// Throws Error for a web page or a pointer that stands where the network should be.
void refuse_impostors(const Reading& reading);

/// By the sample and the file's name. Where it is a guess, a note gives the other reading.
std::string detect_text_format(Reading& reading);

}  // namespace optiperc
