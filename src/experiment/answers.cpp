#include "experiment/answers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "report/answers.hpp"
#include "report/phrases.hpp"

namespace optiperc {
namespace {

/// A sweep asks many questions, and its plots answer those better.
constexpr std::size_t kMostAnswers = 4;

/// Methods can be set against each other only if this is the same.
Json question_of(const Ensemble& ensemble) {
  const Json& result = ensemble.results.front();
  const Json budget = result.value("budget", Json());
  const Json transmission = result.value("transmission", Json());
  Json question{ensemble.job().network, budget, transmission};
  question.push_back(budget.is_null() && transmission.is_null() ? result.at("stop") : Json());
  for (const char* key : {"cost", "cost_column", "protect"})
    question.push_back(ensemble.job().settings.value(key, Json()));
  return question;
}

/// What decides between them, and how a sentence says it.
struct Criterion {
  std::string key;
  std::string task;
  std::string unit;
};

Criterion criterion_for(std::span<const Ensemble* const> rivals) {
  const Json& result = rivals.front()->results.front();
  const auto all_aim_at = [&](const char* objective) {
    return std::ranges::all_of(rivals,
                               [&](const Ensemble* rival) {
                                 const Json& own = rival->results.front();
                                 return own.at("method") != "best" ||
                                        own.value("objective", "") == objective;
                               }) &&
           std::ranges::any_of(rivals, [&](const Ensemble* rival) {
             return rival->results.front().value("objective", "") == objective;
           });
  };
  const bool has_costs = result.contains("total_cost");
  const Json budget = result.value("budget", Json());
  const Json transmission = result.value("transmission", Json());
  if (all_aim_at("area") || (budget.is_null() && result.at("stop") == 0))
    return {result.contains("cost_area") ? "cost_area" : "area", "the area under the curve is", ""};
  if (!budget.is_null()) {
    const std::string spent = "a budget of " + rounded(budget) + " leaves";
    return all_aim_at("pairs") ? Criterion{"pairs", spent, " connected pairs"}
                               : Criterion{"largest_component", spent + " a component of", ""};
  }
  const std::string aim = transmission.is_null()
                              ? "leaving no component above " + grouped(result.at("stop"))
                              : "stopping an epidemic of transmission " + rounded(transmission);
  return has_costs
             ? Criterion{"total_cost", aim + " costs", ""}
             : Criterion{"removed", aim + " takes", " of " + counted(result.at("nodes"), "node")};
}

std::string place_of(const Ensemble& ensemble) {
  const std::size_t runs = ensemble.jobs.size();
  return "On " + ensemble.job().network +
         (runs > 1 ? ", as a mean of " + counted(runs, "run") : "");
}

std::string verdict_on(std::vector<const Ensemble*> rivals) {
  const Criterion criterion = criterion_for(rivals);
  const auto value_of = [&](const Ensemble* rival) {
    return rival->mean_of('/' + criterion.key).value();
  };
  std::ranges::stable_sort(rivals, {}, value_of);
  const Ensemble* best = rivals.front();
  std::string sentence = fmt::format("{}, {} {}{} with {}", place_of(*best), criterion.task,
                                     rounded(value_of(best)), criterion.unit, best->job().method);
  if (rivals.size() == 1) return sentence + '.';
  if (value_of(rivals[1]) == value_of(best))
    return fmt::format("{}, and the same with {}.", sentence, rivals[1]->job().method);
  return fmt::format("{}; next comes {}, with {}.", sentence, rivals[1]->job().method,
                     rounded(value_of(rivals[1])));
}

std::string finding_of(const Ensemble& ensemble) {
  const Job& job = ensemble.job();
  if (job.is_seeding()) {
    return fmt::format("{}, {} activates {} of {} from {} seeds.", place_of(ensemble), job.method,
                       rounded(ensemble.mean_of("/spread").value()),
                       counted(ensemble.results.front().at("nodes"), "node"),
                       rounded(ensemble.mean_of("/seeds").value()));
  }
  Json means = Json::object();
  for (const auto& item : ensemble.results.front().items()) {
    if (item.value().is_number()) means[item.key()] = ensemble.mean_of('/' + item.key()).value();
  }
  return fmt::format("{}, by {}: {}", place_of(ensemble), job.method,
                     theory_answer(job.settings.at("tool").get<std::string>(), means));
}

}  // namespace

std::vector<std::string> experiment_answers(std::span<const Ensemble> ensembles) {
  std::vector<std::pair<Json, std::vector<const Ensemble*>>> questions;
  std::map<Json, std::size_t> places;
  for (const Ensemble& ensemble : ensembles) {
    if (!ensemble.job().is_removal()) {
      questions.push_back({Json(), {&ensemble}});
      continue;
    }
    const Json question = question_of(ensemble);
    const auto [place, is_new] = places.try_emplace(question, questions.size());
    if (is_new) questions.push_back({question, {}});
    questions[place->second].second.push_back(&ensemble);
  }
  std::vector<std::string> answers;
  for (const auto& [question, rivals] :
       std::span(questions).first(std::min(questions.size(), kMostAnswers)))
    answers.push_back(question.is_null() ? finding_of(*rivals.front()) : verdict_on(rivals));
  if (questions.size() > kMostAnswers)
    answers.push_back(
        fmt::format("The tables have {} more.", grouped(questions.size() - kMostAnswers)));
  return answers;
}

}  // namespace optiperc
