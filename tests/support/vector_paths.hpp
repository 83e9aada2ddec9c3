#pragma once

#include <gtest/gtest.h>

#include "support/vectors.hpp"

namespace optiperc::test {

/// Forces each set of instructions that this CPU has, and ends with the usual one.
template <class Check>
void on_each_vector_path(const Check& check) {
  for (const VectorPath path : vector_paths()) {
    SCOPED_TRACE(testing::Message() << "vector path " << static_cast<int>(path));
    vector_path() = path;
    check();
  }
}

}  // namespace optiperc::test
