#pragma once

// A result in one sentence, from its summary.

#include <string>
#include <string_view>

#include "dismantle/summary.hpp"

namespace optiperc {

constexpr const char* kInterruptedWarning =
    "The search was interrupted. This is the best answer that it had found, and the command below "
    "may find a better one.";

/// Of `dismantle` or `evaluate`.
std::string removal_answer(const Json& summary);
std::string seeding_answer(const Json& summary);
std::string theory_answer(std::string_view tool, const Json& summary);

}  // namespace optiperc
