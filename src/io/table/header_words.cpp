#include "io/table/header_words.hpp"

#include <algorithm>
#include <vector>

#include "support/text.hpp"

namespace optiperc {
namespace {

using WordPair = std::pair<std::string_view, std::string_view>;

/// The likelier first.
constexpr std::array<WordPair, 27> kEndWords{{
    {"source", "target"},
    {"from", "to"},
    {"src", "dst"},
    {"src", "dest"},
    {"src", "tgt"},
    {"src", "trg"},
    {"src", "target"},
    {"source", "destination"},
    {"source", "dest"},
    {"source", "sink"},
    {"origin", "destination"},
    {"origin", "dest"},
    {"sender", "receiver"},
    {"sender", "recipient"},
    {"ego", "alter"},
    {"head", "tail"},
    {"parent", "child"},
    {"citing", "cited"},
    {"follower", "followee"},
    {"follower", "followed"},
    {"caller", "callee"},
    {"bait", "prey"},
    {"regulator", "target"},
    {"tf", "target"},
    {"subject", "object"},
    {"von", "nach"},
    {"quelle", "ziel"},
}};
constexpr std::array<WordPair, 4> kEndings{{{"1", "2"}, {"a", "b"}, {"i", "j"}, {"u", "v"}}};
constexpr std::size_t kMostTitles = 200;

std::optional<ColumnPair> with_partner(const std::vector<std::string>& titles, std::size_t column,
                                       const std::string& partner) {
  const auto found = static_cast<std::size_t>(std::ranges::find(titles, partner) - titles.begin());
  if (found == titles.size()) return std::nullopt;
  return ColumnPair{std::min(column, found), std::max(column, found)};
}

std::optional<ColumnPair> by_words(const std::vector<std::string>& titles, bool whole_titles) {
  for (const auto& [first, second] : kEndWords) {
    for (std::size_t column = 0; column < titles.size(); ++column) {
      std::string partner = titles[column];
      const std::size_t at = partner.find(first);
      if (at == std::string::npos || (whole_titles && partner != first)) continue;
      if (contains(partner, "date") || contains(partner, "time") || contains(partner, "valid"))
        continue;
      if (const auto pair = with_partner(titles, column, partner.replace(at, first.size(), second)))
        return pair;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string plain_title(std::string_view title) {
  std::string plain = lower_case(title);
  std::erase_if(plain, [](char letter) {
    return !is_digit(letter) && !(letter >= 'a' && letter <= 'z') && (letter & 0x80) == 0;
  });
  return plain;
}

std::optional<EndColumns> find_end_columns(std::span<const std::string> titles) {
  std::vector<std::string> plain;
  for (const std::string& title : titles.first(std::min(titles.size(), kMostTitles))) {
    plain.push_back(plain_title(title));
  }
  for (const bool whole_titles : {true, false}) {
    if (const auto pair = by_words(plain, whole_titles)) return EndColumns{*pair, std::nullopt};
  }
  for (std::size_t column = 0; column < plain.size(); ++column) {
    for (const auto& [first, second] : kEndings) {
      // "node1", or "node1id".
      const std::size_t at = plain[column].rfind(
          first, plain[column].size() - (plain[column].ends_with("id") ? 3 : 0));
      if (at == std::string::npos || !is_one_of(plain[column].substr(at + 1), {"", "id"})) continue;
      const std::string stem = plain[column].substr(0, at);
      if (!is_common_title(stem) && !is_one_of(plain[column], {"v1", "x1", "u", "i"})) continue;
      if (const auto pair =
              with_partner(plain, column, std::string(plain[column]).replace(at, 1, second))) {
        return EndColumns{*pair, stem};
      }
    }
  }
  return std::nullopt;
}

bool is_common_title(std::string_view title) {
  const std::string plain = plain_title(title);
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{
          "id",       "name",      "node",     "vertex",  "user",    "person",     "friend",
          "actor",    "author",    "coauthor", "gene",    "protein", "interactor", "symbol",
          "item",     "character", "city",     "airport", "station", "country",    "word",
          "weight",   "type",      "label",    "column",  "col",     "contact",    "partner",
          "neighbor", "neighbour", "start",    "end",     "source",  "target"},
      [&](std::string_view word) {
        return plain == word || plain == std::string(word) + "id" ||
               plain == std::string(word) + "name" ||
               (is_one_of(word, {"id", "interactor"}) && plain.size() > 8 && plain.ends_with(word));
      });
}

bool is_index_title(std::string_view title) {
  const std::string plain = plain_title(title);
  return plain.starts_with("unnamed") ||
         is_one_of(plain, {"", "index", "idx", "row", "edge", "edgeid", "linkid"});
}

}  // namespace optiperc
