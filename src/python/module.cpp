// optiperc._core. Options arrive as the text that the command line would get, so that both share
// one table of names and checks.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <mutex>
#include <nlohmann/json.hpp>

#include "dismantle/checks.hpp"
#include "dismantle/methods.hpp"
#include "dismantle/option_table.hpp"
#include "dismantle/summary.hpp"
#include "graph/builder.hpp"
#include "graph/storage.hpp"
#include "io/load.hpp"
#include "io/read_option_table.hpp"
#include "io/write/order_writer.hpp"
#include "optiperc/optiperc.hpp"
#include "support/aside.hpp"
#include "support/choice.hpp"
#include "support/parallel.hpp"

namespace nb = nanobind;

namespace optiperc::python {
namespace {

using Texts = std::map<std::string, std::string>;
using EdgeArray = nb::ndarray<const std::uint32_t, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;

/// Runs `work` on another thread with the GIL released, while this one passes its notes on and
/// watches for Ctrl-C. If the work answers all the same, the KeyboardInterrupt carries the answer.
template <class Work, class Convert>
nb::object watched(const Work& work, const Convert& convert) {
  std::atomic<bool> cancel = false;
  std::mutex mutex;
  std::vector<std::string> notes;
  const Monitor monitor{.on_note =
                            [&](std::string_view message) {
                              const std::lock_guard lock(mutex);
                              notes.emplace_back(message);
                            },
                        .cancel = &cancel};
  const nb::object say = nb::module_::import_("optiperc._notes").attr("say");
  auto answer = start_aside([&] { return work(monitor); });
  std::optional<nb::python_error> raised;
  for (bool is_done = false; !is_done;) {
    std::vector<std::string> fresh;
    {
      const nb::gil_scoped_release released;
      is_done = answer.wait_for(std::chrono::milliseconds(30)) == std::future_status::ready;
      const std::lock_guard lock(mutex);
      fresh.swap(notes);
    }
    if (raised) continue;
    try {
      for (const std::string& message : fresh) say(nb::bytes(message.data(), message.size()));
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
    } catch (const nb::python_error& error) {
      raised.emplace(error);
      cancel = true;
    }
  }
  if (!raised) return convert(answer.get());
  try {
    nb::setattr(raised->value(), "result", convert(answer.get()));
  } catch (const Error&) {
    nb::setattr(raised->value(), "result", nb::none());
  }
  throw nb::python_error(std::move(*raised));
}

template <class Work>
nb::object watched(const Work& work) {
  return watched(work, [](auto&& value) { return nb::cast(std::forward<decltype(value)>(value)); });
}

template <class Item>
nb::object array_of(std::vector<Item> items) {
  auto* held = new std::vector<Item>(std::move(items));
  const nb::capsule owner(
      held, [](void* pointer) noexcept { delete static_cast<std::vector<Item>*>(pointer); });
  return nb::cast(nb::ndarray<nb::numpy, Item, nb::ndim<1>>(held->data(), {held->size()}, owner));
}

template <class Target, class Rows>
Target filled(const Texts& texts, const Rows& rows) {
  Target target;
  for (const auto& [name, text] : texts) {
    const auto& row = rows[choose("option", name, names_of(rows))];
    try {
      row.set(target, text);
    } catch (const OptionError& error) {
      throw OptionError(key_of(name) + ": " + error.what());
    }
  }
  return target;
}

void warn_of_unused(const Options& options, const Texts& texts) {
  std::vector<std::string> given;
  for (const auto& entry : texts) given.push_back(entry.first);
  for (const std::string& warning : unused_option_warnings(options, given, key_of))
    nb::module_::import_("optiperc._notes").attr("say")(warning);
}

std::span<const Edge> edges_in(const EdgeArray& pairs) {
  return {reinterpret_cast<const Edge*>(pairs.data()), pairs.shape(0)};
}

NodeOptionSources sources_in(const Texts& files) {
  return {files.at("cost"), files.at("protect"), files.at("cost_column"), files.at("encoding")};
}

nb::dict curve_fields(Curve curve, std::span<const Node> order, const Options& options,
                      const Json& summary) {
  order = order.first(curve.removed);
  std::vector<double> costs;
  for (const Node node : order) {
    if (!options.costs.empty()) costs.push_back(options.costs[node]);
  }
  nb::list columns;
  for (const MeasureColumn& column : measure_columns(curve, options.measure))
    columns.append(column.name);
  nb::dict fields;
  fields["order"] = array_of(std::vector(order.begin(), order.end()));
  fields["costs"] = array_of(std::move(costs));
  fields["columns"] = columns;
  fields["pairs"] = array_of(std::move(curve.pairs));
  fields["efficiency"] = array_of(std::move(curve.efficiency));
  fields["efficiency_sem"] = array_of(std::move(curve.efficiency_error));
  fields["summary"] = json_text(summary);
  fields["largest"] = array_of(std::move(curve.largest));
  fields["second_largest"] = array_of(std::move(curve.second_largest));
  return fields;
}

nb::object dismantle_fields(const Graph& graph, const Texts& texts, const Texts& files,
                            std::vector<double> costs, std::vector<Node> protect) {
  auto options = filled<Options>(texts, option_table());
  options.costs = std::move(costs);
  options.protect = std::move(protect);
  const NodeOptionSources sources = sources_in(files);
  check_options(options, sources);
  warn_of_unused(options, texts);
  const auto work = [&](const Monitor& monitor) {
    load_node_options(options, graph, sources, monitor);
    return dismantle(graph, options, monitor);
  };
  return watched(work, [&](Result result) {
    nb::dict fields = curve_fields(result.curve, result.order, options, run_summary(graph, result));
    fields["scores"] = result.scores.empty() ? array_of(std::move(result.centralities))
                                             : array_of(std::move(result.scores));
    return fields;
  });
}

nb::object evaluate_fields(const Graph& graph, const std::vector<Node>& order, const Texts& texts,
                           const Texts& files, std::vector<double> costs) {
  auto options = filled<Options>(texts, option_table());
  options.costs = std::move(costs);
  check_evaluation(options, sources_in(files));
  const auto work = [&](const Monitor& monitor) {
    load_node_options(options, graph, sources_in(files), monitor);
    return evaluate(graph, order, options, monitor);
  };
  return watched(work, [&](const Curve& curve) {
    return curve_fields(curve, order, options, evaluation_summary(graph, curve, options));
  });
}

nb::object score_array(const Graph& graph, const Texts& texts) {
  const auto options = filled<Options>(texts, option_table());
  check_options(options);
  warn_of_unused(options, texts);
  const auto convert = [](auto values) { return array_of(std::move(values)); };
  if (find_method(options.method).scores != nullptr)
    return watched([&](const Monitor& monitor) { return scores(graph, options, monitor); },
                   convert);
  return watched([&](const Monitor& monitor) { return centralities(graph, options, monitor); },
                 convert);
}

void define_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def("names",
           [](const Graph& graph) {
             nb::list names;
             for (Node node = 0; node < graph.node_count(); ++node) names.append(graph.name(node));
             return names;
           })
      .def("codes",
           [](const Graph& graph) {
             const auto& codes = detail::GraphStorage::of(graph).codes;
             return array_of(std::vector(codes.begin(), codes.end()));
           })
      .def("degrees", [](const Graph& graph) {
        std::vector<NodeCount> degrees(graph.node_count());
        for (Node node = 0; node < degrees.size(); ++node) degrees[node] = graph.degree(node);
        return array_of(std::move(degrees));
      });
  module.def("read", [](const std::string& path, const Texts& texts) {
    const auto options = filled<ReadOptions>(texts, read_option_table());
    return watched([&](const Monitor& monitor) { return read_graph(path, options, monitor); });
  });
  module.def("end_columns", [](const nb::bytes& csv) {
    const auto ends = end_columns_in({csv.c_str(), csv.size()});
    return std::vector(ends.begin(), ends.end());
  });
  module.def("numbered", [](NodeCount nodes, const EdgeArray& pairs) {
    return watched([&](const Monitor&) { return Graph(nodes, edges_in(pairs)); });
  });
  module.def("by_first_appearance", [](const EdgeArray& pairs) {
    return watched([&](const Monitor&) {
      GraphBuilder builder;
      for (const Edge edge : edges_in(pairs)) builder.add_edge(edge.from, edge.to);
      return builder.finish(resolve_threads(0));
    });
  });
}

}  // namespace
}  // namespace optiperc::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace optiperc;
  using namespace optiperc::python;
  const nb::exception<Error> error(module, "Error");
  const nb::exception<OptionError> option_error(
      module, "OptionError", nb::make_tuple(error, nb::handle(PyExc_ValueError)));
  module.attr("version") = version();
  define_graph(module);
  module.def("dismantle", dismantle_fields);
  module.def("evaluate", evaluate_fields);
  module.def("scores", score_array);
  module.def("eigenvalue", [](const Graph& graph, const std::vector<Node>& removed) {
    return watched([&](const Monitor& monitor) { return eigenvalue(graph, removed, monitor); });
  });
  module.def("run", [](const std::string& config, const std::string& folder,
                       const std::string& shard, unsigned threads) {
    return watched([&](const Monitor& monitor) {
      const RunOutcome outcome = run_experiment(config, folder, {shard, threads}, monitor);
      return std::vector{outcome.jobs, outcome.finished, outcome.failed};
    });
  });
}
