#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "optiperc/graph.hpp"
#include "optiperc/monitor.hpp"

namespace optiperc {

/// The members mirror the command line's options. Whatever is left empty is detected.
struct ReadOptions {
  std::string format{};
  /// The two columns that hold an edge's ends, by name or by number from 1: "from,to" or "2,3".
  std::string columns{};
  /// "tab", "space", one character, or a kind of punctuation such as "arrow".
  std::string separator{};
  /// Whether a table's first row names its columns.
  std::optional<bool> header{};
  /// The characters that start a comment line in a table, or "none".
  std::string comments{};
  std::size_t skip_lines = 0;
  /// The file to read inside an archive.
  std::string member{};
  /// Takes ids as they are written: labels are not used, "22.0" is not "22", and "NA" is a node.
  bool raw_ids = false;
  /// 0 takes every core.
  unsigned threads = 0;
  /// The text's code page, such as "cp1251" or "gbk".
  std::string encoding{};
};

/// Reads the network in a file, or on standard input for "-". Whatever was ignored or assumed
/// goes to `monitor` as a note. Throws Error, with the line and the cause, on bad input.
Graph read_graph(const std::string& path, const ReadOptions& options = {},
                 const Monitor& monitor = {});

}  // namespace optiperc
