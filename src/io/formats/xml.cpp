#include "io/formats/xml.hpp"

#include <expat.h>
#include <fmt/core.h>

#include <exception>
#include <vector>

#include "support/monitoring.hpp"
#include "support/text.hpp"

namespace optiperc {
namespace {

constexpr std::size_t kLongestTag = std::size_t{16} << 20;

class XmlParser {
 public:
  XmlParser(Reading& reading, std::string_view root, const XmlHandler& on_element)
      : reading_(reading), root_(root), on_element_(on_element) {
    if (!handle_) throw std::bad_alloc();
    XML_SetUserData(handle_.get(), this);
    XML_SetElementHandler(handle_.get(), guarded<&XmlParser::open>, guarded<&XmlParser::close>);
    XML_SetCharacterDataHandler(handle_.get(), guarded<&XmlParser::take_text>);
    XML_SetStartDoctypeDeclHandler(handle_.get(), guarded<&XmlParser::check_doctype>);
  }

  void parse() {
    std::vector<char> block(std::size_t{1} << 18);
    for (bool is_first = true, is_last = false; !is_last; is_first = false) {
      throw_if_cancelled(reading_.monitor);
      std::string_view text(block.data(), reading_.stream->read(block));
      is_last = text.size() < block.size();
      if (is_first) text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
      if ((bytes_since_event_ += text.size()) > kLongestTag)
        fail("a tag is longer than the limit of 16 MiB");
      if (XML_Parse(handle_.get(), text.data(), static_cast<int>(text.size()), is_last ? 1 : 0) ==
          XML_STATUS_OK)
        continue;
      if (failure_) std::rethrow_exception(failure_);
      const XML_Error code = XML_GetErrorCode(handle_.get());
      if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)
        fail("the XML ends early, so the file may be truncated");
      fail(std::string("the XML is broken: ") + XML_ErrorString(code));
    }
  }

 private:
  /// An exception must not cross expat's C frames.
  template <auto Member, class... Arguments>
  static void guarded(void* owner, Arguments... arguments) noexcept {
    auto& self = *static_cast<XmlParser*>(owner);
    self.bytes_since_event_ = 0;
    try {
      if (!self.failure_) (self.*Member)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.handle_.get(), XML_FALSE);
    }
  }

  void open(const char* tag, const char** attributes) {
    const std::string_view name = tag;
    if (path_.size() == kDeepestNesting)
      fail(fmt::format("elements nest deeper than the limit of {}", kDeepestNesting));
    path_.emplace_back(name.substr(name.find(':') + 1, 64));
    if (path_[0] != root_)
      fail(fmt::format("this XML is neither GraphML nor GEXF as expected: it starts with {}",
                       quote(name)));
    text_ = on_element_({path_, attributes, XML_GetCurrentLineNumber(handle_.get())});
  }

  void close(const char* /*tag*/) {
    path_.pop_back();
    text_ = nullptr;
  }

  void take_text(const char* letters, int count) {
    if (text_ != nullptr && text_->size() < kLongestTag)
      text_->append(letters, static_cast<std::size_t>(count));
  }

  void check_doctype(const char* /*name*/, const char* /*system*/, const char* /*id*/,
                     int has_declarations) const {
    if (has_declarations != 0)
      fail("the document declares its own XML entities or types, which are not read");
  }

  [[noreturn]] void fail(std::string_view cause) const {
    reading_.fail(cause, XML_GetCurrentLineNumber(handle_.get()));
  }

  Reading& reading_;
  std::string_view root_;
  const XmlHandler& on_element_;
  /// The text is UTF-8 by now, whatever its declaration says.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> handle_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::vector<std::string> path_;
  std::string* text_ = nullptr;
  std::size_t bytes_since_event_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

std::string_view XmlElement::attribute(std::string_view key) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (key == pair[0]) return pair[1];
  }
  return {};
}

void parse_xml(Reading& reading, std::string_view root, const XmlHandler& on_element) {
  XmlParser(reading, root, on_element).parse();
}

}  // namespace optiperc
