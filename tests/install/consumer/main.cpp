#include <iostream>
#include <optiperc/optiperc.hpp>

int main(int count, char** words) {
  if (count != 2) return 2;
  try {
    const optiperc::Graph graph = optiperc::read_graph(words[1]);
    const optiperc::Result result = optiperc::dismantle(graph, {.radius = 3});
    for (const optiperc::Node node : result.order) std::cout << graph.name(node) << '\n';
  } catch (const optiperc::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
