#pragma once

#include <optional>

#include "experiment/plan.hpp"
#include "io/write/output.hpp"

namespace optiperc {

constexpr int kManifestFormatVersion = 1;

/// An experiment's folder: manifest.json, and jobs/ID/ for each job. A job is finished once its
/// result.json is there, which is written last and all at once.
class Store {
 public:
  /// Starts the folder, or goes on in it. Throws Error if it holds another experiment.
  Store(std::filesystem::path folder, const Plan& plan, const Monitor& monitor);
  /// Opens a folder as it is.
  explicit Store(std::filesystem::path folder);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] std::filesystem::path order_path(const Job& job) const {
    return folder_of(job) / "order.csv";
  }

  [[nodiscard]] std::optional<Json> result(const Job& job) const;
  /// Empty unless its last attempt failed.
  [[nodiscard]] std::string failure(const Job& job) const;

  /// Clears what an earlier attempt left.
  void begin(const Job& job) const;
  void finish(const Job& job, Json result, std::vector<OutputFile> files) const;
  void give_up(const Job& job, const std::string& cause) const;

 private:
  [[nodiscard]] std::filesystem::path folder_of(const Job& job) const {
    return folder_ / "jobs" / job.id;
  }

  std::filesystem::path folder_;
  Plan plan_;
  std::string fingerprint_;
};

}  // namespace optiperc
