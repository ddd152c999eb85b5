#include "formats/text_window.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/sizes.hpp"
#include "formats/characters.hpp"

namespace mpeval {
namespace {

using namespace std::string_view_literals;

void append_utf8(std::string& out, char32_t code) {
  if (code < 0x80) return out.push_back(static_cast<char>(code));
  const int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out.push_back(static_cast<char>((0xff80 >> more) | (code >> (6 * more))));
  for (int i = more - 1; i >= 0; --i) out.push_back(static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f)));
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

TextWindow::TextWindow(Input& input, std::uint64_t memory, size_t step)
    : input_(input), memory_(memory), length_(input.remaining()), bytes_(round_up(step, 4), '\0') {
  read_step();
}

double TextWindow::share_read() const {
  return length_.value_or(0) == 0 ? 0 : 1 - static_cast<double>(input_.remaining().value_or(0)) / *length_;
}

std::string_view TextWindow::extend(size_t kept) {
  lines_before_ += std::count(text_.begin(), text_.end() - kept, '\n');
  text_.erase(0, text_.size() - kept);
  check_room(kept);
  const size_t wanted = std::min<std::uint64_t>(2 * kept, memory_);
  do {
    read_step();
  } while (!is_last_ && text_.size() <= wanted);
  return text_;
}

std::string TextWindow::take_all() {
  const std::uint64_t expected = length_.value_or(0) / unit_;
  check_room(expected);
  text_.reserve(expected);
  while (!is_last_) extend(text_.size());
  return std::move(text_);
}

void TextWindow::check_room(std::uint64_t bytes) const {
  if (bytes <= std::max<std::uint64_t>(memory_, bytes_.size())) return;
  input_.place(lines_before_ + 1)
      .refuse("the text that must be held from here on is too large for the memory limit of " +
              describe_bytes(memory_));
}

void TextWindow::read_step() {
  if (is_last_) return;
  const std::string_view bytes(bytes_.data(), input_.read(bytes_.data(), bytes_.size()));
  is_last_ = bytes.size() < bytes_.size();
  const bool is_first = unit_ == 0;
  if (is_first) find_encoding(bytes.substr(0, 4));
  decode(bytes);
  if (is_first && pending_.starts_with("\xef\xbb\xbf")) pending_.erase(0, 3);
  if (is_last_ && pending_.ends_with('\x1a')) pending_.pop_back();
  const size_t start = text_.size();
  settle_line_ends();
  if (const size_t zero = text_.find('\0', start); zero != std::string::npos) {
    input_.place(lines_before_ + 1 + std::count(text_.begin(), text_.begin() + zero, '\n'))
        .fail("a zero byte: this is neither text nor .npy");
  }
}

/// Without a byte-order mark, the zero bytes of a first character in ASCII tell the encoding.
void TextWindow::find_encoding(std::string_view head) {
  refuse_archives(head, input_.place());
  const auto zero_at = [&](size_t i) { return head.find('\0', i) == i; };
  if (zero_at(0) && zero_at(1)) {
    unit_ = 4;
    big_endian_ = true;
  } else if (head.starts_with("\xff\xfe") || zero_at(1)) {
    unit_ = zero_at(2) && zero_at(3) ? 4 : 2;
  } else {
    big_endian_ = head.starts_with("\xfe\xff") || zero_at(0);
    unit_ = big_endian_ ? 2 : 1;
  }
}

/// Nothing beyond the basic plane has a meaning here, so such characters of UTF-16 or UTF-32 become U+FFFD.
void TextWindow::decode(std::string_view bytes) {
  if (bytes.size() % unit_ != 0) input_.place().fail("this UTF-" + std::to_string(8 * unit_) + " text is cut short");
  if (unit_ == 1) pending_ += bytes;
  for (size_t at = 0; unit_ > 1 && at < bytes.size(); at += unit_) {
    char32_t code = 0;
    for (size_t i = 0; i < unit_; ++i) {
      code = code << 8 | static_cast<unsigned char>(bytes[at + (big_endian_ ? i : unit_ - 1 - i)]);
    }
    append_utf8(pending_, code > 0xffff || (code >= 0xd800 && code < 0xe000) ? 0xfffd : code);
  }
}

/// Python's csv module on Windows ends lines with CR CR LF, so two bytes wait for the next step.
void TextWindow::settle_line_ends() {
  const std::string_view pending = pending_;
  const std::string_view settled =
      pending.substr(0, is_last_ ? pending.size() : std::max<size_t>(pending.size(), 2) - 2);
  for (size_t start = 0; start < settled.size();) {
    const size_t end = std::min(settled.find('\r', start), settled.size());
    text_ += settled.substr(start, end - start);
    const char next = byte_at(pending, end + 1);
    if (end < settled.size() && next != '\n' && (next != '\r' || byte_at(pending, end + 2) != '\n')) text_ += '\n';
    start = end + 1;
  }
  pending_.erase(0, settled.size());
}

}  // namespace mpeval
