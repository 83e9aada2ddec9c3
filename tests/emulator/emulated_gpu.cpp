#include "emulator/emulated_gpu.hpp"

#define gpu emulated_gpu
#include "gpu/cuda/session.cpp"
#include "platform/cuda.cu"
#undef gpu
