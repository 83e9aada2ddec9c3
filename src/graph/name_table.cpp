#include "graph/name_table.hpp"

#include <functional>

#include "graph/limits.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

std::optional<NameCode> number_code(std::string_view name) {
  if (name.empty() || name.size() > 10 || (name[0] == '0' && name.size() > 1)) return std::nullopt;
  const auto number = parse_number<NameCode>(name);
  return number && *number < kFirstTextCode ? number : std::nullopt;
}

std::uint32_t hash_of(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

}  // namespace

NameCode NameTable::intern(std::string_view name) {
  if (const auto code = number_code(name)) return *code;
  const std::uint32_t hash = hash_of(name);
  Slot& slot = slots_[slot_for(name, hash)];
  if (slot.code != 0) return slot.code;

  if (ends_.size() == kMaxNodes) require_graph_fits(kMaxNodes + 1, 0);
  const NameCode code = kFirstTextCode + static_cast<NameCode>(ends_.size());
  slot = {hash, code};
  letters_.insert(letters_.end(), name.begin(), name.end());
  ends_.push_back(letters_.size());
  if (2 * ends_.size() > slots_.size()) grow();
  return code;
}

std::optional<NameCode> NameTable::find(std::string_view name) const {
  if (const auto code = number_code(name)) return code;
  const NameCode code = slots_[slot_for(name, hash_of(name))].code;
  return code != 0 ? std::optional(code) : std::nullopt;
}

std::string NameTable::name(NameCode code) const {
  return code < kFirstTextCode ? std::to_string(code) : std::string(text(code));
}

std::string_view NameTable::text(NameCode code) const {
  const std::size_t index = code - kFirstTextCode;
  const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
  return {letters_.data() + begin, ends_[index] - begin};
}

std::size_t NameTable::slot_for(std::string_view name, std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t index = hash & mask;
  while (slots_[index].code != 0 &&
         (slots_[index].hash != hash || text(slots_[index].code) != name)) {
    index = (index + 1) & mask;
  }
  return index;
}

void NameTable::grow() {
  LargeVector<Slot> larger(2 * slots_.size(), Slot{0, 0});
  const std::size_t mask = larger.size() - 1;
  for (const Slot slot : slots_) {
    if (slot.code == 0) continue;
    std::size_t index = slot.hash & mask;
    while (larger[index].code != 0) index = (index + 1) & mask;
    larger[index] = slot;
  }
  slots_.swap(larger);
}

}  // namespace optiperc
