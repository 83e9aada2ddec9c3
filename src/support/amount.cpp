#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "optiperc/error.hpp"
#include "optiperc/options.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

/// Shares are kept as whole billionths, so that 0.7% of 1,000 is 7 and not 6.999.
constexpr std::uint64_t kWhole = 1'000'000'000;

}  // namespace

Amount::Amount(NodeCount count) : value_(count) {
  if (count == 0) throw OptionError("a count of nodes must be at least 1");
}

Amount::Amount(std::string_view text) : is_share_(text.ends_with('%')) {
  if (is_share_) {
    const double percent = parse_number<double>(text.substr(0, text.size() - 1)).value_or(0);
    if (percent > 0 && percent <= 100) {
      value_ = static_cast<std::uint64_t>(std::max(1.0, std::round(percent * 1e7)));
    }
  } else {
    value_ = parse_number<NodeCount>(text).value_or(0);
  }
  if (value_ == 0) {
    throw OptionError(fmt::format(
        "expected a count from 1, such as 250, or a share up to 100%, such as 0.1%; found {}",
        quote(text)));
  }
}

NodeCount Amount::of(NodeCount nodes) const {
  return static_cast<NodeCount>(is_share_ ? std::max<std::uint64_t>(1, nodes * value_ / kWhole)
                                          : value_);
}

Allowance::Allowance(double total) : value_(total) {
  if (!(total > 0 && std::isfinite(total))) throw OptionError("a budget must be above 0");
}

Allowance::Allowance(std::string_view text) {
  const bool is_share = text.ends_with('%');
  value_ = parse_number<double>(text.substr(0, text.size() - (is_share ? 1 : 0))).value_or(0);
  if (!(value_ > 0 && std::isfinite(value_)) || (is_share && value_ > 100)) {
    throw OptionError(fmt::format(
        "expected a number above 0, such as 250, or a share up to 100%, such as 0.1%; found {}",
        quote(text)));
  }
  if (is_share) share_ = Amount(text);
}

NodeCount Allowance::count(NodeCount nodes) const {
  if (share_) return std::min(share_->of(nodes), nodes);
  if (value_ != std::floor(value_)) {
    throw OptionError(fmt::format(
        "a budget of {} is not a whole number of nodes; for a total cost, pass --cost", value_));
  }
  return static_cast<NodeCount>(std::min<double>(value_, nodes));
}

double Allowance::cost(double whole) const { return share_ ? whole * value_ / 100 : value_; }

}  // namespace optiperc
