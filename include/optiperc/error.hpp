#pragma once

#include <stdexcept>

namespace optiperc {

/// Bad input or a failed run. The message gives the place, the cause and the way out.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An option or argument that is wrong whatever the input is.
class OptionError : public Error {
 public:
  using Error::Error;
};

/// The caller raised Monitor::cancel.
class Interrupted : public Error {
 public:
  Interrupted() : Error("interrupted") {}
};

}  // namespace optiperc
