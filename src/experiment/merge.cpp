#include "experiment/merge.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "experiment/ensemble.hpp"
#include "experiment/seeding.hpp"
#include "report/chosen_nodes.hpp"
#include "report/findings.hpp"
#include "support/monitoring.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

std::string cell_of(const Json& value) {
  return value.is_null() ? "" : value.is_string() ? value.get<std::string>() : value.dump();
}

std::string with_error(const Mean& mean) {
  std::string value = fmt::format("{:.5g}", mean.value());
  if (mean.count() < 2) return value;
  return value + " +- " +
         (mean.error() < 10 ? fmt::format("{:.2g}", mean.error())
                            : fmt::format("{:.0f}", mean.error()));
}

/// A theory result's own numbers.
std::vector<std::string> value_names(const Ensemble& ensemble) {
  std::vector<std::string> names;
  for (const auto& item : ensemble.results.front().items()) {
    if (item.value().is_number() && !is_one_of(item.key(), {"format_version", "nodes", "edges"}))
      names.push_back(item.key());
  }
  return names;
}

/// What is left after the last removal, for the methods where q_c does not tell.
Table damage_table(const std::vector<Ensemble>& ensembles) {
  Table table{"After the last removal",
              {"network", "method", "largest_component", "pairs", "efficiency", "cost_area"}};
  for (const Ensemble& ensemble : ensembles) {
    const Job& job = ensemble.job();
    const auto has = [&](const char* key) { return job.settings.contains(key); };
    if (job.is_theory() || !(has("budget") || has("measure") || has("cost"))) continue;
    auto& row = table.rows.emplace_back(std::vector{job.network, job.method});
    for (const std::string& key : std::span(table.columns).subspan(row.size())) {
      const Mean mean = ensemble.mean_of("/" + key);
      row.push_back(mean.count() > 0 ? with_error(mean) : "");
    }
  }
  return table;
}

std::vector<Table> overview_tables(const std::vector<Ensemble>& ensembles) {
  std::vector<Table> tables{
      {"Measures, with the standard error of the mean",
       {"network", "method", "runs", "q_c", "q_c at the peak", "area", "seconds"}},
      {"Theory", {"network", "tool", "runs", "quantity", "value"}}};
  for (const Ensemble& ensemble : ensembles) {
    const Job& job = ensemble.job();
    const std::string runs = std::to_string(ensemble.jobs.size());
    if (!job.is_theory()) {
      tables[0].rows.push_back({job.network, job.method, runs, with_error(ensemble.mean_of("/q_c")),
                                with_error(ensemble.mean_of("/q_c_peak")),
                                with_error(ensemble.mean_of("/area")),
                                fmt::format("{:.3g}", ensemble.mean_of("/seconds/total").value())});
      continue;
    }
    for (const std::string& name : value_names(ensemble))
      tables[1].rows.push_back(
          {job.network, job.method, runs, name, with_error(ensemble.mean_of("/" + name))});
    const auto unsettled = std::ranges::count_if(
        ensemble.results, [](const Json& result) { return result.at("converged") == false; });
    if (unsettled > 0)
      tables[1].rows.push_back(
          {job.network, job.method, runs, "runs that did not converge", std::to_string(unsettled)});
  }
  tables.insert(tables.begin() + 1, damage_table(ensembles));
  std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
  return tables;
}

/// Moves those of seeding jobs out of `ensembles`.
std::vector<Ensemble> take_seeding(std::vector<Ensemble>& ensembles) {
  const auto rest =
      std::stable_partition(ensembles.begin(), ensembles.end(),
                            [](const Ensemble& ensemble) { return !ensemble.job().is_seeding(); });
  std::vector<Ensemble> seeding(rest, ensembles.end());
  ensembles.erase(rest, ensembles.end());
  return seeding;
}

class Merger {
 public:
  Merger(const Store& store, const Monitor& monitor)
      : store_(store), monitor_(monitor), ensembles_(ensembles_in(store)) {}

  void write() {
    const std::vector<Ensemble> seeding = take_seeding(ensembles_);
    seeding_ = seeding_table(seeding);
    Report report{store_.plan().title,
                  {},
                  {},
                  {},
                  {{"Overview", sweep_plots(), overview_tables(ensembles_)}}};
    list_jobs(report.sections.front());
    for (auto first = ensembles_.begin(); first != ensembles_.end();) {
      const auto end = std::find_if(first, ensembles_.end(), [&](const Ensemble& next) {
        return next.job().network != first->job().network;
      });
      report.sections.push_back(
          network_section({first, end}, fmt::format("-{}", report.sections.size())));
      first = end;
    }
    if (!seeding.empty())
      report.sections.push_back({"Seeding", seeding_plots(seeding), {seeding_}});
    std::vector<OutputFile> files = report_files(store_.folder(), report);
    for (const Table* table : {&jobs_, &thresholds_, &curves_, &pfi_, &theory_, &seeding_}) {
      if (!table->rows.empty())
        files.push_back({store_.folder() / table->title,
                         [table](Output& out) { write_table_csv(out, *table); }});
    }
    write_into(store_.as_output(), files, monitor_);
  }

 private:
  void list_jobs(Section& overview) {
    const std::vector<std::string> measures{"nodes", "edges",    "backend",  "radius",
                                            "batch", "stop",     "reinsert", "removed",
                                            "q_c",   "q_c_peak", "area"};
    jobs_.columns.insert(jobs_.columns.end(), measures.begin(), measures.end());
    jobs_.columns.insert(jobs_.columns.end(), {"seconds", "error"});
    // Last, so that the columns of release 1.0 keep their places.
    const std::vector<std::string> damage{"largest_component", "pairs", "efficiency", "cost_area"};
    Json swept = Json::object();
    for (const Job& job : store_.plan().jobs) swept.update(job.swept);
    for (const std::string& column : jobs_.columns) swept.erase(column);
    for (const auto& item : swept.items()) jobs_.columns.push_back(item.key());
    jobs_.columns.insert(jobs_.columns.end(), damage.begin(), damage.end());

    Table unfinished{"Jobs that are not finished", {"job", "network", "method", "error"}};
    for (const Job& job : store_.plan().jobs) {
      Json result = store_.result(job).value_or(Json());
      const std::string error = result.is_null() ? store_.failure(job) : "";
      const char* status = !result.is_null() ? "finished" : error.empty() ? "not run" : "failed";
      if (result.is_null() && unfinished.rows.size() < 100)
        unfinished.rows.push_back(
            {job.id, job.network, job.method, error.empty() ? status : error});
      auto& row = jobs_.rows.emplace_back(
          std::vector<std::string>{job.id, job.network, job.method, std::to_string(job.realization),
                                   cell_of(job.settings.at("seed")), status});
      for (const std::string& key : measures) row.push_back(cell_of(result[key]));
      row.insert(row.end(), {cell_of(result["seconds"]["total"]), error});
      for (const auto& item : swept.items()) row.push_back(job.swept.value(item.key(), ""));
      for (const std::string& key : damage) row.push_back(cell_of(result[key]));
    }
    if (!unfinished.rows.empty()) overview.tables.push_back(unfinished);
  }

  /// q_c against each swept number, by either rule; against a budget, what it leaves.
  [[nodiscard]] std::vector<Plot> sweep_plots() const {
    std::map<std::string, std::map<std::string, std::map<double, const Ensemble*>>> points;
    for (const Ensemble& ensemble : ensembles_) {
      for (const auto& item : ensemble.job().swept.items()) {
        const std::string text = item.value();
        const auto value = parse_number<double>(text.substr(0, text.find('%')));
        std::string name = ensemble.job().method + " on " + ensemble.job().network + ' ';
        const std::string setting = fmt::format(" {}={} ", item.key(), text);
        if (!value || ensemble.job().is_theory() || !contains(name, setting)) continue;
        name.erase(name.find(setting), setting.size() - 1).pop_back();
        points[item.key() + (text.ends_with('%') ? "_percent" : "")][name][*value] = &ensemble;
      }
    }
    std::vector<Plot> plots;
    for (const auto& [key, lines] : points) {
      using Titled = std::array<std::pair<std::string, std::string>, 2>;
      const bool is_budget = key.starts_with("budget");
      for (const auto& [measure, title] :
           is_budget ? Titled{{{"largest_component", "The largest component that is left"},
                               {"pairs", "The connected pairs that are left"}}}
                     : Titled{{{"q_c", "Threshold by the stop rule"},
                               {"q_c_peak", "Threshold at the second-largest component's peak"}}}) {
        Plot& plot = plots.emplace_back(
            Plot{fmt::format("{}-by-{}", measure, key), title, key, is_budget ? measure : "q_c"});
        for (const auto& [name, line] : lines) {
          Series& series = plot.series.emplace_back(Series{name});
          for (const auto& [x, ensemble] : line)
            series.add(x, ensemble->mean_of("/" + measure).value(),
                       ensemble->mean_of("/" + measure).error());
        }
      }
    }
    return plots;
  }

  static void add_rows(Table& table, const std::vector<std::string>& start, const Series& series) {
    for (std::size_t at = 0; at < series.x.size(); ++at) {
      auto& row = table.rows.emplace_back(start);
      row.insert(row.end(), {number_text(series.x[at]), number_text(series.y[at]),
                             number_text(series.error[at])});
    }
  }

  Section network_section(std::span<const Ensemble> ensembles, const std::string& suffix) {
    const std::string& network = ensembles.front().job().network;
    Section section{network};
    Plot curves{"curves" + suffix, network, kShareRemovedLabel, kLargestComponentLabel};
    Plot times{"times" + suffix, "Mean run time", "seconds", "", {}, "", Plot::Style::bars};
    std::vector<Plot> theory_plots;
    for (const Ensemble& ensemble : ensembles) {
      throw_if_cancelled(monitor_);
      const std::string& method = ensemble.job().method;
      if (ensemble.job().is_theory()) {
        add_theory(ensemble, suffix, theory_plots);
        continue;
      }
      add_rows(curves_, {network, method},
               curves.series.emplace_back(mean_curve(store_, ensemble)));
      const std::string backend = ensemble.results.front().at("backend");
      times.series.push_back({fmt::format("{} ({})", method, backend),
                              {0},
                              {ensemble.mean_of("/seconds/total").value()}});
      auto& row = thresholds_.rows.emplace_back(
          std::vector<std::string>{network, method, std::to_string(ensemble.jobs.size())});
      for (const char* measure : {"/q_c", "/q_c_peak", "/area"}) {
        row.insert(row.end(), {number_text(ensemble.mean_of(measure).value()),
                               number_text(ensemble.mean_of(measure).error())});
      }
    }
    if (!curves.series.empty()) {
      section.plots = {curves};
      add_measure_plots(section, ensembles, suffix);
      add_pfi(section, ensembles, suffix);
      const SavedOrder first = read_saved_order(store_, ensembles.front().job());
      add_chosen_nodes(section,
                       {ensembles.front().job().method, false, first.degrees,
                        [&](std::size_t index) { return first.names[index]; }},
                       suffix);
      section.plots.push_back(times);
    }
    section.plots.insert(section.plots.end(), theory_plots.begin(), theory_plots.end());
    return section;
  }

  void add_measure_plots(Section& section, std::span<const Ensemble> ensembles,
                         const std::string& suffix) const {
    for (const auto& [measure, label] :
         {std::pair("pairs", kPairsLabel), std::pair("efficiency", kEfficiencyLabel)}) {
      Plot plot{measure + suffix, section.title, kShareRemovedLabel, label};
      for (const Ensemble& ensemble : ensembles) {
        if (!ensemble.job().is_theory() &&
            contains(ensemble.job().settings.value("measure", ""), measure))
          plot.series.push_back(mean_column(store_, ensemble, measure));
      }
      if (!plot.series.empty()) section.plots.push_back(plot);
    }
  }

  void add_pfi(Section& section, std::span<const Ensemble> ensembles, const std::string& suffix) {
    const std::vector<std::string>& pair = store_.plan().pfi;
    if (pair.size() != 2) return;
    const auto method_of = [](const Ensemble& ensemble) { return ensemble.job().method; };
    const auto reference = std::ranges::find(ensembles, pair[0], method_of);
    const auto other = std::ranges::find(ensembles, pair[1], method_of);
    if (reference == ensembles.end() || other == ensembles.end()) return;
    const Series series = mean_pfi(store_, *reference, *other);
    add_rows(pfi_, {section.title, pair[0], pair[1]}, series);
    section.plots.push_back({"pfi" + suffix,
                             "Fake influencers, against " + pair[0],
                             kShareRemovedLabel,
                             "PFI (%)",
                             {series}});
  }

  void add_theory(const Ensemble& ensemble, const std::string& suffix, std::vector<Plot>& plots) {
    const Job& job = ensemble.job();
    for (const std::string& name : value_names(ensemble)) {
      const Mean mean = ensemble.mean_of("/" + name);
      theory_.rows.push_back({job.network, job.method, name, "", "", "", number_text(mean.value()),
                              number_text(mean.error())});
    }
    for (const Trend& trend : mean_trends(ensemble.results)) {
      add_rows(theory_, {job.network, job.method, trend.y_name, trend.label, trend.x_name},
               {"", trend.x, trend.y, trend.error});
      plot_trend(plots, trend, "", job.method, suffix);
    }
  }

  const Store& store_;
  const Monitor& monitor_;
  std::vector<Ensemble> ensembles_;
  Table jobs_{"jobs.csv", {"job", "network", "method", "realization", "seed", "status"}};
  Table thresholds_{"thresholds.csv",
                    {"network", "method", "realizations", "q_c", "q_c_sem", "q_c_peak",
                     "q_c_peak_sem", "area", "area_sem"}};
  Table curves_{"curves.csv", {"network", "method", "q", "g", "g_sem"}};
  Table seeding_;
  Table pfi_{"pfi.csv", {"network", "reference", "method", "q", "pfi", "pfi_sem"}};
  Table theory_{"theory.csv",
                {"network", "tool", "quantity", "label", "against", "x", "value", "sem"}};
};

}  // namespace

void merge_results(const Store& store, const Monitor& monitor) { Merger(store, monitor).write(); }

std::vector<Table> overview_of(const Store& store) {
  std::vector<Ensemble> ensembles = ensembles_in(store);
  const std::vector<Ensemble> seeding = take_seeding(ensembles);
  std::vector<Table> tables = overview_tables(ensembles);
  if (!seeding.empty()) tables.emplace_back(seeding_table(seeding)).title = "Seeding";
  return tables;
}

}  // namespace optiperc
