#include "optiperc/optiperc.hpp"

namespace optiperc {

std::string_view version() { return OPTIPERC_VERSION; }

}  // namespace optiperc
