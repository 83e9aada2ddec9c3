#pragma once

#include <cstddef>

#include "graph/limits.hpp"
#include "graph/name_table.hpp"
#include "support/memory.hpp"

namespace optiperc {

/// Maps name codes to nodes. Codes that are dense get a plain array and the others a hash table,
/// so that a huge id costs no memory.
class CodeIndex {
 public:
  /// Numbers below `dense_numbers`, and `text_count` text codes, go in the array.
  CodeIndex(std::size_t dense_numbers, std::size_t text_count)
      : dense_numbers_(dense_numbers), dense_(dense_numbers + text_count, kNoNode) {}

  /// How many numbers to keep dense, given the largest and how many codes there are to look up.
  static std::size_t dense_numbers_for(NameCode largest_number, std::size_t codes) {
    return largest_number / 4 <= codes + 1024 ? std::size_t{largest_number} + 1 : 0;
  }

  /// The code's node, for the caller to set if it is kNoNode. Valid until the next call.
  Node& operator[](NameCode code) {
    return is_dense(code) ? dense_[dense_position(code)] : sparse_entry(code);
  }

  /// kNoNode if it was never set.
  [[nodiscard]] Node find(NameCode code) const {
    return is_dense(code) ? dense_[dense_position(code)] : sparse_[sparse_position(code)].node;
  }

  void prefetch_entry(NameCode code) const {
    prefetch(is_dense(code) ? static_cast<const void*>(&dense_[dense_position(code)])
                            : &sparse_[home(code)]);
  }

 private:
  struct Entry {
    NameCode code = kNoNode;
    Node node = kNoNode;
  };

  [[nodiscard]] bool is_dense(NameCode code) const {
    return code < dense_numbers_ || code >= kFirstTextCode;
  }
  [[nodiscard]] std::size_t dense_position(NameCode code) const {
    return code < kFirstTextCode ? code : dense_numbers_ + (code - kFirstTextCode);
  }
  [[nodiscard]] std::size_t home(NameCode code) const;
  [[nodiscard]] std::size_t sparse_position(NameCode code) const;
  Node& sparse_entry(NameCode code);

  std::size_t dense_numbers_;
  LargeVector<Node> dense_;
  LargeVector<Entry> sparse_ = LargeVector<Entry>(16);
  std::size_t sparse_count_ = 0;
};

}  // namespace optiperc
