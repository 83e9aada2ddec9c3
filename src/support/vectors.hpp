#pragma once

// Vector instructions, chosen when the program starts, so that one binary runs on any CPU. A hot
// loop is written once, over the compiler's vector types, and compiled for each instruction set.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

namespace optiperc {

enum class VectorPath { portable, avx2, avx512 };

/// Those that this CPU has, the widest last.
std::vector<VectorPath> vector_paths();
/// The widest, unless a test or a benchmark has set another. No result depends on it.
VectorPath& vector_path();

template <std::size_t Bytes>
using RegisterBytes = std::integral_constant<std::size_t, Bytes>;

// With a sanitizer's checks, inlining it all takes minutes to compile. The body then runs the same
// arithmetic on any CPU's instructions.
#ifdef __SANITIZE_ADDRESS__
#define OPTIPERC_INLINE_BODY
#else
#define OPTIPERC_INLINE_BODY gnu::flatten
#endif

#ifdef __x86_64__
template <class Body>
[[gnu::target("avx2,bmi,bmi2,popcnt"), OPTIPERC_INLINE_BODY]] void run_with_avx2(const Body& body) {
  body(RegisterBytes<32>());
}

template <class Body>
[[gnu::target("avx512f,avx512vl,avx512dq,avx512bw,bmi,bmi2,popcnt"), OPTIPERC_INLINE_BODY]] void
run_with_avx512(const Body& body) {
  body(RegisterBytes<64>());
}
#endif

/// Calls `body(RegisterBytes<N>())`, inlined into a function that may use registers of N bytes. It
/// must not hand work to other threads, which would run without them.
template <class Body>
void with_vectors(const Body& body) {
#ifdef __x86_64__
  if (vector_path() == VectorPath::avx512) return run_with_avx512(body);
  if (vector_path() == VectorPath::avx2) return run_with_avx2(body);
#endif
  body(RegisterBytes<16>());
}

/// `Count` items in as many registers of `Bytes` as they need; zero unless loaded. Everything is
/// done register by register, copies too: GCC copies a whole struct in halves of registers, through
/// memory.
template <class Item, std::size_t Count, std::size_t Bytes>
class Pack {
 public:
  Pack() {
    each_part([&](std::size_t part) { parts_[part] = Part{}; });
  }
  Pack(const Pack& other) { *this = other; }
  Pack& operator=(const Pack& other) {  // NOLINT(bugprone-unhandled-self-assignment)
    each_part([&](std::size_t part) { parts_[part] = other.parts_[part]; });
    return *this;
  }
  ~Pack() = default;

  static Pack load(const Item* items) {
    Pack pack;
    each_part([&](std::size_t part) {
      pack.parts_[part] = *reinterpret_cast<const LoosePart*>(items + part * kPartItems);
    });
    return pack;
  }
  void store(Item* items) const {
    each_part([&](std::size_t part) {
      *reinterpret_cast<LoosePart*>(items + part * kPartItems) = parts_[part];
    });
  }

  Pack operator+(const Pack& other) const {
    return zip(other, [](Part& one, const Part& two) { one += two; });
  }
  Pack operator|(const Pack& other) const {
    return zip(other, [](Part& one, const Part& two) { one |= two; });
  }
  Pack operator&(const Pack& other) const {
    return zip(other, [](Part& one, const Part& two) { one &= two; });
  }
  Pack operator^(const Pack& other) const {
    return zip(other, [](Part& one, const Part& two) { one ^= two; });
  }

  Pack operator*(const Pack& other) const {
    return zip(other, [](Part& one, const Part& two) { one *= two; });
  }
  [[nodiscard]] Pack inverse() const {
    return zip(*this, [](Part& one, const Part& two) { one = 1 / two; });
  }

  /// For items of 64 bits: those of `other` where `lanes` has a bit.
  [[nodiscard]] Pack taking(std::uint64_t lanes, const Pack& other) const {
    Pack result;
    each_part([&](std::size_t part) {
      Bits bits{};
      for (std::size_t item = 0; item < kPartItems; ++item)
        bits[item] = std::uint64_t{1} << (part * kPartItems + item);
      result.parts_[part] = (bits & lanes) != 0 ? other.parts_[part] : parts_[part];
    });
    return result;
  }

  [[nodiscard]] bool has_bits() const {
    Part all{};
    each_part([&](std::size_t part) { all |= parts_[part]; });
    Item bits = 0;
    for (std::size_t item = 0; item < kPartItems; ++item) bits |= all[item];
    return bits != 0;
  }

 private:
  static constexpr std::size_t kPartBytes = std::min(Count * sizeof(Item), Bytes);
  static constexpr std::size_t kPartItems = kPartBytes / sizeof(Item);
  static constexpr std::size_t kParts = Count / kPartItems;
  // GCC drops the attributes from a dependent alias.
  // NOLINTBEGIN(modernize-use-using)
  typedef Item Part __attribute__((vector_size(kPartBytes)));
  typedef Item LoosePart __attribute__((vector_size(kPartBytes), aligned(sizeof(Item))));
  typedef std::enable_if_t<sizeof(Item) == 8, std::uint64_t> Bits
      __attribute__((vector_size(kPartBytes)));
  // NOLINTEND(modernize-use-using)

  template <class Action>
  static void each_part(const Action& action) {
    [&]<std::size_t... Parts>(std::index_sequence<Parts...>) { (action(Parts), ...); }
    (std::make_index_sequence<kParts>());
  }

  template <class Update>
  [[nodiscard]] Pack zip(const Pack& other, const Update& update) const {
    Pack result = *this;
    each_part([&](std::size_t part) { update(result.parts_[part], other.parts_[part]); });
    return result;
  }

  alignas(kPartBytes) Part parts_[kParts];
};

}  // namespace optiperc
