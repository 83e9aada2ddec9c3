#include "support/vectors.hpp"

namespace optiperc {

std::vector<VectorPath> vector_paths() {
  std::vector<VectorPath> paths{VectorPath::portable};
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return paths;
  paths.push_back(VectorPath::avx2);
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw")) {
    paths.push_back(VectorPath::avx512);
  }
#endif
  return paths;
}

VectorPath& vector_path() {
  static VectorPath path = vector_paths().back();
  return path;
}

}  // namespace optiperc
