#include <algorithm>
#include <utility>

#include "algebra/expansion/sparse_sum.hpp"
#include "api/arrays.hpp"
#include "formats/names.hpp"
#include "formats/npy/npy.hpp"
#include "formats/tables/text_writer.hpp"

namespace mpeval {
namespace {

Polynomial on_support(const Ring& ring, Support own_support, std::span<const std::uint64_t> coefficients,
                      size_t words) {
  const auto support = std::make_shared<const Support>(std::move(own_support));
  const size_t count = count_integers(coefficients, words);
  const size_t size = support->size();
  if (count == 0 || count % size != 0) {
    throw InputError("there are " + count_of(count, "coefficient") + " for a support of " + count_of(size, "monomial"));
  }
  Polynomials polynomials{Internals::core(ring), {}};
  for (size_t first = 0; first < count; first += size) {
    polynomials.members.emplace_back(support,
                                     unpack_array(ring, coefficients.subspan(first * words, size * words), words));
  }
  return Internals::polynomial(ring, std::move(polynomials));
}

void write_text(const Sink& sink, const Polynomial& f, Elements elements) {
  const ElementCodec& codec = Internals::codec(f.ring());
  const auto names = f.names().empty() ? default_names(f.variables(), codec.ring().generator) : f.names();
  write_polynomials(sink, Internals::core(f), names, codec, elements);
}

}  // namespace

Polynomial Internals::polynomial(const Ring& ring, Polynomials polynomials, std::vector<std::string> names) {
  using Data = Polynomial::Data;
  return Polynomial(std::make_shared<const Data>(Data{ring, std::move(polynomials), std::move(names)}));
}

Polynomial::Polynomial(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Polynomial Polynomial::box(const Ring& ring, const std::vector<std::uint64_t>& degrees,
                           std::span<const std::uint64_t> coefficients, size_t words) {
  check_variable_count(degrees.size());
  return on_support(ring, Support::box(degrees), coefficients, words);
}

Polynomial Polynomial::trimmed(const Ring& ring, const std::vector<std::uint64_t>& degrees, std::uint64_t total_degree,
                               std::span<const std::uint64_t> coefficients, size_t words) {
  check_variable_count(degrees.size());
  return on_support(ring, Support::trimmed(degrees, total_degree), coefficients, words);
}

Polynomial Polynomial::sparse(const Ring& ring, size_t variables, std::span<const std::uint64_t> exponents,
                              std::span<const std::uint64_t> coefficients, size_t words) {
  check_variable_count(variables);
  const ElementArray array = unpack_array(ring, coefficients, words);
  if (exponents.size() != array.size() * variables) {
    throw InputError("there are " + count_of(exponents.size(), "exponent") + " for " + count_of(array.size(), "term") +
                     " in " + count_of(variables, "variable"));
  }
  SparseSum sum(Internals::codec(ring));
  Element coefficient(array.width());
  std::vector<Power> monomial;
  for (size_t term = 0; term < array.size(); ++term) {
    monomial.clear();
    for (size_t v = 0; v < variables; ++v) {
      const std::uint64_t exponent = exponents[term * variables + v];
      if (exponent > max_exponent) refuse_exponent();
      if (exponent != 0) monomial.push_back({v, exponent});
    }
    array.load(coefficient.data(), term);
    sum.add(monomial, coefficient.data());
  }
  const RingSpec& spec = Internals::core(ring);
  return Internals::polynomial(ring, {spec, {Terms::collect(spec, variables, sum.monomials(), sum.coefficient(0))}});
}

Polynomial Polynomial::join(const std::vector<Polynomial>& parts) {
  if (parts.empty()) throw InputError("there is no polynomial to join");
  const Polynomial& first = parts.front();
  Polynomials all{Internals::core(first.ring()), {}};
  for (const Polynomial& part : parts) {
    if (part.ring() != first.ring() || part.variables() != first.variables() || part.names() != first.names()) {
      throw InputError("polynomials must have the same ring and variables to be joined");
    }
    std::ranges::copy(Internals::core(part).members, std::back_inserter(all.members));
  }
  return Internals::polynomial(first.ring(), std::move(all), first.names());
}

Polynomial Polynomial::with_names(std::vector<std::string> names) const {
  check_names_for(ring(), names, variables());
  return Internals::polynomial(ring(), data_->polynomials, std::move(names));
}

const Ring& Polynomial::ring() const { return data_->ring; }
size_t Polynomial::size() const { return data_->polynomials.members.size(); }
size_t Polynomial::variables() const { return data_->polynomials.variables(); }
const std::vector<std::string>& Polynomial::names() const { return data_->names; }

void Polynomial::write(std::ostream& out, Elements elements) const { write_text(stream_sink(out), *this, elements); }

void Polynomial::save(const std::filesystem::path& file, Elements elements) const {
  check_destination(ring(), file);
  write_file(file, [&](const Sink& sink) {
    if (!names_npy(file)) return write_text(sink, *this, elements);
    write_npy_polynomials(sink, data_->polynomials, read_context(ring()), {file.native()});
  });
}

std::ostream& operator<<(std::ostream& out, const Polynomial& polynomial) {
  polynomial.write(out);
  return out;
}

}  // namespace mpeval
