#include "formats/tables/text_writer.hpp"

#include <algorithm>

namespace mpeval {
namespace {

void drain_if_full(const Sink& sink, std::string& text) {
  if (text.size() < output_chunk) return;
  sink(text);
  text.clear();
}

void append_term(std::string& text, const Element& coefficient, Monomial monomial,
                 const std::vector<std::string>& names, const ElementCodec& codec, Elements elements) {
  const size_t start = text.size();
  if (monomial.empty() || coefficient != codec.one()) codec.append(text, coefficient.data(), elements);
  if (text.find('+', start) != std::string::npos) text.insert(start, 1, '(') += ')';
  for (const auto& [variable, exponent] : monomial) {
    if (text.size() > start) text += '*';
    text += names[variable];
    if (exponent > 1) (text += '^') += std::to_string(exponent);
  }
}

}  // namespace

void write_table(const Sink& sink, const Table& table, const std::vector<std::string>& header,
                 const ElementCodec& codec, Elements elements) {
  std::string text;
  for (const std::string& name : header) (text += name) += &name == &header.back() ? '\n' : ',';
  const size_t size = table.rows * table.columns;
  const size_t capacity = std::min<size_t>(size, 1024);
  std::vector<Word> words(capacity * codec.width());
  for (size_t done = 0, column = 0; done < size; done += capacity) {
    const size_t count = std::min(capacity, size - done);
    table.cells.load(words.data(), done, count);
    for (size_t i = 0; i < count; ++i) {
      codec.append(text, &words[i * codec.width()], elements);
      if (++column == table.columns) column = 0;
      text += column == 0 ? '\n' : ',';
    }
    drain_if_full(sink, text);
  }
  sink(text);
}

void write_polynomials(const Sink& sink, const Polynomials& polynomials, const std::vector<std::string>& names,
                       const ElementCodec& codec, Elements elements) {
  std::string text;
  Element coefficient(codec.width());
  for (const Terms& terms : polynomials.members) {
    bool is_zero = true;
    terms.support->for_each([&](size_t position, Monomial monomial) {
      terms.coefficients->load(coefficient.data(), position);
      if (codec.is_zero(coefficient.data())) return;
      if (!is_zero) text += " + ";
      is_zero = false;
      append_term(text, coefficient, monomial, names, codec, elements);
      drain_if_full(sink, text);
    });
    text += is_zero ? "0\n" : "\n";
  }
  sink(text);
}

}  // namespace mpeval
