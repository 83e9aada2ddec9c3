#include "graph/code_index.hpp"

#include "support/random.hpp"

namespace optiperc {

std::size_t CodeIndex::home(NameCode code) const { return scramble(code) & (sparse_.size() - 1); }

std::size_t CodeIndex::sparse_position(NameCode code) const {
  std::size_t position = home(code);
  while (sparse_[position].code != code && sparse_[position].code != kNoNode) {
    position = (position + 1) & (sparse_.size() - 1);
  }
  return position;
}

Node& CodeIndex::sparse_entry(NameCode code) {
  if (2 * sparse_count_ >= sparse_.size()) {
    LargeVector<Entry> previous(2 * sparse_.size());
    previous.swap(sparse_);
    for (const Entry entry : previous) {
      if (entry.code != kNoNode) sparse_[sparse_position(entry.code)] = entry;
    }
  }
  Entry& entry = sparse_[sparse_position(code)];
  if (entry.code == kNoNode) ++sparse_count_;
  entry.code = code;
  return entry.node;
}

}  // namespace optiperc
