#include "report/drawing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "graph/components.hpp"
#include "graph/node_lists.hpp"
#include "graph/subgraph.hpp"
#include "io/write/graph_writers.hpp"
#include "report/node_positions.hpp"
#include "report/phrases.hpp"
#include "report/svg.hpp"

namespace optiperc {
namespace {

/// Beyond these a picture is a blot, and a browser is slow to show it.
constexpr NodeCount kMostDrawnNodes = 5000;
constexpr std::size_t kMostDrawnEdges = 50'000;
constexpr double kPanelTop = 28;
constexpr double kPanelMargin = 14;
constexpr double kPanelHeight = kPanelTop + kPictureWidth;

constexpr const char* kChosenColour = "#d7191c";
constexpr const char* kPlainColour = "#8c96a0";
/// None is red or grey, which have their own meanings.
constexpr std::array<const char*, 10> kPieceColours{"#0072b2", "#e69f00", "#009e73", "#9467bd",
                                                    "#56b4e9", "#8c564b", "#b5bd22", "#e377c2",
                                                    "#1b3a6b", "#17becf"};

class Canvas {
 public:
  Canvas(const Graph& graph, std::span<const Node> chosen, bool are_loose, const Monitor& monitor)
      : graph_(graph),
        chosen_(chosen),
        points_(node_positions(graph, are_loose ? chosen : std::span<const Node>(), monitor)),
        is_chosen_(graph.node_count(), false),
        radius_(std::clamp(60 / std::sqrt(graph.node_count() + 1.0), 1.3, 6.0)) {
    constexpr double kSide = kPictureWidth - 2 * kPanelMargin;
    for (Point& point : points_)
      point = {kPanelMargin + kSide * point.x, kPanelTop + kPanelMargin + kSide * point.y};
    for (const Node node : chosen) is_chosen_[node] = true;
  }

  /// The whole network, with the chosen nodes marked.
  [[nodiscard]] std::string marked(const std::string& title) const {
    std::string svg = lines(edges_of(graph_), kPlainColour, 0.35);
    for (Node node = 0; node < points_.size(); ++node) {
      if (!is_chosen_[node]) svg += dot(node, 1, fill_of(kPlainColour), degree_of(node));
    }
    for (const Node node : chosen_) svg += dot(node, 1.35, fill_of(kChosenColour), degree_of(node));
    return panel(title, svg);
  }

  [[nodiscard]] std::string in_pieces() const {
    Components pieces(graph_, chosen_);
    std::vector<Node> roots = all_nodes(points_.size());
    std::erase_if(roots, [&](Node node) { return !pieces.is_root(node); });
    std::ranges::stable_sort(roots, std::greater<>(), [&](Node root) { return pieces.size(root); });
    std::vector<std::size_t> colours(points_.size());
    for (std::size_t index = 0; index < roots.size(); ++index)
      colours[roots[index]] = index % kPieceColours.size();

    std::array<std::vector<Edge>, kPieceColours.size()> edges;
    for (const Edge edge : edges_of(without_nodes(graph_, chosen_)))
      edges.at(colours[pieces.root(edge.from)]).push_back(edge);
    std::string svg;
    for (std::size_t colour = 0; colour < edges.size(); ++colour)
      svg += lines(edges.at(colour), kPieceColours.at(colour), 0.7);
    const std::string ring =
        fmt::format(R"(fill="#fff" stroke="{}" stroke-width="{:.1f}" opacity="0.6")", kChosenColour,
                    radius_ / 4);
    for (const Node node : chosen_) svg += dot(node, 0.8, ring, "removed");
    for (Node node = 0; node < points_.size(); ++node) {
      if (is_chosen_[node]) continue;
      const Node root = pieces.root(node);
      svg += pieces.size(root) == 1 ? dot(node, 1, fill_of(kPlainColour), "alone")
                                    : dot(node, 1, fill_of(kPieceColours.at(colours[root])),
                                          "in a piece of " + grouped(pieces.size(root)));
    }
    return panel(fmt::format("After: {}, the largest of {}", counted(pieces.count(), "piece"),
                             counted(pieces.largest(), "node")),
                 svg);
  }

 private:
  static std::string fill_of(const char* colour) { return fmt::format("fill=\"{}\"", colour); }

  static std::string panel(const std::string& title, const std::string& content) {
    return svg_document(kPictureWidth, kPanelHeight, title, heading_of(title).svg + content);
  }

  [[nodiscard]] std::string degree_of(Node node) const {
    return counted(graph_.degree(node), "neighbour");
  }

  [[nodiscard]] std::string lines(std::span<const Edge> edges, const char* colour,
                                  double opacity) const {
    if (edges.empty()) return {};
    std::string path;
    for (const auto [from, to] : edges) {
      path += fmt::format("M{:.1f} {:.1f} {:.1f} {:.1f}", points_[from].x, points_[from].y,
                          points_[to].x, points_[to].y);
    }
    return fmt::format(
        "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{:.2f}\" opacity=\"{}\"/>\n",
        path, colour, radius_ / 4.5, opacity);
  }

  [[nodiscard]] std::string dot(Node node, double scale, const std::string& style,
                                const std::string& remark) const {
    return fmt::format(
        "<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:.1f}\" {}><title>{}: {}</title></circle>\n",
        points_[node].x, points_[node].y, scale * radius_, style, markup_escaped(graph_.name(node)),
        remark);
  }

  const Graph& graph_;
  std::span<const Node> chosen_;
  std::vector<Point> points_;
  std::vector<bool> is_chosen_;
  double radius_;
};

}  // namespace

std::string drawing_obstacle(const Graph& graph) {
  if (graph.node_count() <= kMostDrawnNodes && graph.edge_count() <= kMostDrawnEdges) return {};
  return fmt::format("only a network of up to {} nodes and {} edges is drawn",
                     grouped(kMostDrawnNodes), grouped(kMostDrawnEdges));
}

Drawing removal_drawing(const Graph& graph, std::span<const Node> removed, const Monitor& monitor) {
  const Canvas canvas(graph, removed, true, monitor);
  return {{canvas.marked("Before: " + counted(removed.size(), "node") + " to remove, in red"),
           canvas.in_pieces()},
          "Each piece has one colour, which other pieces may share; a node that is left alone is "
          "grey, and a removed one is a ring. Rest the pointer on a node for its name."};
}

Drawing seeds_drawing(const Graph& graph, std::span<const Node> seeds, const Monitor& monitor) {
  return {{Canvas(graph, seeds, false, monitor).marked(counted(seeds.size(), "seed") + ", in red")},
          "Rest the pointer on a node for its name. Directions are not shown."};
}

std::string svg_of(const Drawing& drawing) {
  std::string content;
  double left = 0;
  for (const std::string& panel : drawing.panels) {
    content += fmt::format("<g transform=\"translate({})\">\n{}</g>\n", left, panel);
    left += kPictureWidth;
  }
  return svg_document(left, kPanelHeight, "The network", content);
}

}  // namespace optiperc
