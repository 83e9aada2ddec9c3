#pragma once

// What the parts of optiperc._core share.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <mutex>

#include "dismantle/option_table.hpp"
#include "optiperc/optiperc.hpp"
#include "support/aside.hpp"
#include "support/choice.hpp"

namespace nb = nanobind;

namespace optiperc::python {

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

/// Calls `use(row, text)` for each text, and puts its keyword on any OptionError.
template <class Rows, class Use>
void for_each_text(const Texts& texts, const Rows& rows, std::string_view noun, const Use& use) {
  for (const auto& [name, text] : texts) {
    const auto& row = rows[choose(noun, name, names_of(rows))];
    try {
      use(row, text);
    } catch (const OptionError& error) {
      throw OptionError(key_of(name) + ": " + error.what());
    }
  }
}

template <class Target, class Rows>
Target filled(const Texts& texts, const Rows& rows) {
  Target target;
  for_each_text(texts, rows, "option",
                [&](const auto& row, const std::string& text) { row.set(target, text); });
  return target;
}

inline std::span<const Edge> edges_in(const EdgeArray& pairs) {
  return {reinterpret_cast<const Edge*>(pairs.data()), pairs.shape(0)};
}

/// Of each option in `texts` that the method will not use.
void warn_of_unused(const Options& options, const Texts& texts);

void define_seeding(nb::module_& module);
void define_tools(nb::module_& module);

}  // namespace optiperc::python
