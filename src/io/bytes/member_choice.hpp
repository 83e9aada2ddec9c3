#pragma once

#include <string>
#include <vector>

namespace optiperc {

/// The one file of an archive that is the network, or `wanted` if that is given. Throws Error if
/// there is none or there are several.
std::string choose_member(const std::string& archive, const std::vector<std::string>& members,
                          const std::string& wanted);

}  // namespace optiperc
