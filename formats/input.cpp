#include "formats/input.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "core/sizes.hpp"
#include "mpeval/errors.hpp"

namespace mpeval {
namespace {

using namespace std::string_view_literals;

void append_utf8(std::string& out, char32_t code) {
  if (code < 0x80) return out.push_back(static_cast<char>(code));
  const int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out.push_back(static_cast<char>((0xff80 >> more) | (code >> (6 * more))));
  for (int i = more - 1; i >= 0; --i) out.push_back(static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f)));
}

/// From UTF-16 or UTF-32. Nothing beyond the basic plane has a meaning here, so such characters become U+FFFD.
std::string from_wide(std::string_view bytes, size_t unit, bool big_endian, Place place) {
  if (bytes.size() % unit != 0) place.fail("this UTF-" + std::to_string(8 * unit) + " text is cut short");
  std::string text;
  text.reserve(bytes.size() / unit);
  for (size_t at = 0; at < bytes.size(); at += unit) {
    char32_t code = 0;
    for (size_t i = 0; i < unit; ++i) {
      code = code << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : unit - 1 - i)]);
    }
    append_utf8(text, code > 0xffff || (code >= 0xd800 && code < 0xe000) ? 0xfffd : code);
  }
  return text;
}

/// Without a byte-order mark, the zero bytes of a first character in ASCII tell the encoding.
std::string to_utf8(std::string bytes, Place place) {
  const std::string head = bytes.substr(0, 4);
  const auto zero_at = [&](size_t i) { return head.find('\0', i) == i; };
  if (zero_at(0) && zero_at(1)) return from_wide(bytes, 4, true, place);
  if (bytes.starts_with("\xff\xfe") || zero_at(1))
    return from_wide(bytes, zero_at(2) && zero_at(3) ? 4 : 2, false, place);
  if (bytes.starts_with("\xfe\xff") || zero_at(0)) return from_wide(bytes, 2, true, place);
  return bytes;
}

void unify_line_ends(std::string& text) {
  size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (size_t i = kept; i < text.size(); ++i) {
    // Python's csv module on Windows ends lines with CR CR LF.
    const bool before_feed = text[i] == '\r' && (text[i + 1] == '\n' || (text[i + 1] == '\r' && text[i + 2] == '\n'));
    if (!before_feed) text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

void refuse_archives(std::string_view bytes, Place place) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kinds{{
      {"PK\3\4"sv, "a zip archive, as .xlsx and .npz files are; save it as CSV or .npy"},
      {"\x1f\x8b"sv, "compressed by gzip; unpack it, or pipe it in and name it '-'"},
      {"\xd0\xcf\x11\xe0"sv, "an Excel workbook; save it as CSV"},
  }};
  for (const auto& [magic, advice] : kinds) {
    if (bytes.starts_with(magic)) place.fail("this file is " + std::string(advice));
  }
}

}  // namespace

void Input::Close::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

Input Input::open(const std::filesystem::path& file) {
  Input input;
  input.name_ = file == "-" ? "standard input" : file.string();
  input.file_.reset(file == "-" ? stdin : std::fopen(file.c_str(), "rb"));
  if (!input.file_) input.place().fail("cannot open it: " + std::generic_category().message(errno));
  struct stat status {};
  fstat(fileno(input.file_.get()), &status);
  if (S_ISDIR(status.st_mode)) input.place().fail("this is a folder, not a file");

  std::string head(npy_magic.size(), '\0');
  head.resize(input.read(head.data(), head.size()));
  input.is_npy_ = head == npy_magic;
  if (!input.is_npy_ && file.extension() == ".npy") input.place().fail("this is not a .npy file, despite its name");
  const off_t position = S_ISREG(status.st_mode) ? ftello(input.file_.get()) : -1;
  if (position >= 0 && position <= status.st_size) input.remaining_ = status.st_size - position + head.size();
  input.head_ = std::move(head);
  return input;
}

Input Input::from_bytes(std::string name, std::string_view bytes) {
  Input input;
  input.name_ = std::move(name);
  input.head_ = bytes;
  input.remaining_ = bytes.size();
  input.is_npy_ = bytes.starts_with(npy_magic);
  return input;
}

size_t Input::read(char* out, size_t count) {
  size_t done = head_.copy(out, count, head_used_);
  head_used_ += done;
  if (file_ && done < count) {
    done += std::fread(out + done, 1, count - done, file_.get());
    if (std::ferror(file_.get()) != 0) {
      throw SystemError(name_ + ": cannot read it: " + std::generic_category().message(errno));
    }
  }
  if (remaining_) *remaining_ -= std::min<std::uint64_t>(done, *remaining_);
  return done;
}

std::string Input::read_text(std::uint64_t memory) {
  std::string text;
  size_t size = 0;
  for (std::uint64_t room = remaining_.value_or(65535) + 1; size == text.size(); room *= 2) {
    if (room > memory) place().refuse("the text is too large for the memory limit of " + describe_bytes(memory));
    text.resize(room);
    size += read(text.data() + size, room - size);
  }
  text.resize(size);

  refuse_archives(text, place());
  text = to_utf8(std::move(text), place());
  if (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  if (text.ends_with('\x1a')) text.pop_back();
  unify_line_ends(text);
  if (const size_t zero = text.find('\0'); zero != std::string::npos) {
    place(1 + std::count(text.begin(), text.begin() + zero, '\n')).fail("a zero byte: this is neither text nor .npy");
  }
  return text;
}

}  // namespace mpeval
