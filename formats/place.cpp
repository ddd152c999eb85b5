#include "formats/place.hpp"

#include "formats/characters.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

std::string printable(std::string_view text) {
  constexpr size_t longest = 48;
  std::string shown;
  while (!text.empty() && shown.size() < longest) {
    const auto [code, length] = first_character(text);
    if (code == invalid_character || code < ' ' || (code >= 0x7f && code < 0xa0)) {
      const auto byte = static_cast<unsigned char>(text[0]);
      shown += {'\\', 'x', "0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
    } else {
      shown += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return text.empty() ? shown : shown + "...";
}

}  // namespace

std::string Place::prefix() const {
  if (file.empty()) return {};
  std::string text(file);
  if (line != 0) (text += ':') += std::to_string(line);
  return text += ": ";
}

void Place::fail(const std::string& cause) const { throw InputError(prefix() + cause); }

void Place::refuse(const std::string& cause) const { throw LimitError(prefix() + cause); }

void Place::note(const NoteHandler& on_note, const std::string& remark) const {
  if (on_note) on_note(prefix() + remark);
}

std::string quote(std::string_view text) { return '\'' + printable(text) + '\''; }

std::string list_names(const std::vector<std::string>& names) {
  constexpr size_t most = 8;
  std::string list;
  for (size_t i = 0; i < names.size(); ++i) {
    if (i >= most && i + 1 < names.size()) continue;
    if (i > 0) list += i > most ? ", ..., " : ", ";
    list += printable(names[i]);
  }
  return list;
}

std::string count_of(size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

}  // namespace mpeval
