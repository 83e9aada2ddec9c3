#include "io/reading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "graph/limits.hpp"
#include "support/monitoring.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

constexpr std::size_t kLongestName = 65'536;
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
constexpr std::uint64_t kMostBareNodes = 10'000;
#else
constexpr std::uint64_t kMostBareNodes = 50'000'000;
#endif

}  // namespace

LineReader& Reading::lines() {
  if (!lines_) lines_.emplace(std::move(stream), monitor);
  return *lines_;
}

bool Reading::next_line(std::string_view& line, std::string_view comment_marks) {
  while (lines().next(line)) {
    if (!is_blank_or_marked(line, comment_marks)) return true;
    ++report.skipped_lines;
  }
  return false;
}

NameCode Reading::code(std::string_view name, std::size_t line) {
  if (name.empty()) fail("a node's name is missing", line);
  if (name.size() > kLongestName) {
    fail(fmt::format("a name is longer than the limit of {} bytes", kLongestName), line);
  }
  return builder.code(name);
}

void Reading::add_edge(std::string_view from, std::string_view to) {
  const NameCode first = code(from);
  builder.add_edge(first, code(to));
}

std::uint64_t Reading::count(std::string_view word, std::string_view what) {
  if (!is_digits(word)) {
    lines().fail(
        fmt::format("expected the number of {}, found {}. If this is not {}, pass --format.", what,
                    word.empty() ? "nothing" : quote(word), report.format));
  }
  static_assert(kMaxNodes == kMaxEdges);
  const std::uint64_t number = parse_number<std::uint64_t>(word).value_or(UINT64_MAX);
  if (number > kMaxNodes) {
    lines().fail(fmt::format("{} {} are past the limit of {}", quote(word), what, kMaxNodes));
  }
  return number;
}

void Reading::declare_numbered_nodes(NameCode first, std::uint64_t count) {
  declared_nodes_ = count;
  declaring_line_ = lines_ ? lines_->number() : 0;
  builder.add_numbered_nodes(first, static_cast<NodeCount>(count));
}

NameCode Reading::index(std::string_view word, std::uint64_t most) {
  const auto number = parse_number<NameCode>(word);
  if (number && *number >= 1 && *number <= most) return *number;
  lines().fail(fmt::format("expected a node's number from 1 to {}, found {}{}", most,
                           word.empty() ? "nothing" : quote(word),
                           number == 0U ? "; this format counts from 1" : ""));
}

void Reading::require_count(std::uint64_t found, std::uint64_t declared, std::string_view noun) {
  if (found == declared) return;
  lines().fail(fmt::format("the header declares {}, but the file has {}{}",
                           count_of(declared, noun), found,
                           found < declared ? ", so it may be truncated" : ""));
}

void Reading::require_plausible_size(std::uint64_t other_nodes) const {
  const std::uint64_t nodes = declared_nodes_ + other_nodes;
  if (nodes <= kMostBareNodes + 10 * builder.edges_added()) return require_graph_fits(nodes, 0);
  fail(fmt::format("the header declares {} nodes for {}; the limit is {} and 10 more for each edge",
                   nodes, count_of(builder.edges_added(), "edge"), kMostBareNodes),
       declaring_line_);
}

void Reading::note(const std::string& message) {
  if (noted_.insert(message).second) optiperc::note(monitor, name_ + ": " + message);
}

void Reading::fail(std::string_view cause, std::size_t line) const {
  throw Error(line == 0 ? fmt::format("{}: {}", name_, cause)
                        : fmt::format("{}:{}: {}", name_, line, cause));
}

NameCode NodeRegister::declare(std::string_view id, std::size_t line) {
  const NameCode node = reading_.code(id, line);
  if (!declared_.insert(node).second) reading_.fail("two nodes have the id " + quote(id), line);
  undeclared_.erase(node);
  reading_.builder.add_node(node);
  return node;
}

NameCode NodeRegister::mention(std::string_view id, std::size_t line) {
  if (id.empty()) reading_.fail("an edge lacks its source or its target", line);
  const NameCode node = reading_.code(id, line);
  if (!declared_.contains(node)) undeclared_.try_emplace(node, line, id);
  return node;
}

void NodeRegister::add_edge(std::string_view from, std::string_view to, std::size_t line) {
  const NameCode first = mention(from, line);
  reading_.builder.add_edge(first, mention(to, line));
}

void NodeRegister::finish() const {
  if (undeclared_.empty()) return;
  const auto& [line, id] = std::ranges::min_element(undeclared_, {}, [](const auto& entry) {
                             return entry.second;
                           })->second;
  reading_.fail(fmt::format("an edge names the node {}, which is never declared", quote(id)), line);
}

}  // namespace optiperc
