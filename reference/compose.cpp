#include <NTL/GF2EX.h>
#include <NTL/ZZ_pEX.h>
#include <NTL/lzz_pX.h>

#include "reference/ntl_rings.hpp"
#include "reference/reference.hpp"

namespace mpeval::reference {

ElementArray compose(const RingSpec& ring, const Terms& f, const std::vector<Terms>& inner,
                     const std::vector<Word>& tail) {
  return with_ntl_ring(ring, [&](const auto& ntl) {
    using Polynomial = typename decltype(ntl.read(nullptr))::poly_type;
    const long degree = tail.size() / ring.width();
    Polynomial h(NTL::INIT_MONO, degree);
    for (long i = 0; i < degree; ++i) NTL::SetCoeff(h, i, ntl.read(&tail[i * ring.width()]));

    std::vector<Word> words(ring.width());
    const auto substitute = [&](const Terms& terms, const std::vector<Polynomial>& arguments) {
      Polynomial sum;
      terms.support->for_each([&](size_t position, Monomial monomial) {
        terms.coefficients->load(words.data(), position);
        auto term = NTL::conv<Polynomial>(ntl.read(words.data()));
        for (const auto [variable, exponent] : monomial) {
          Polynomial square = arguments[variable];
          for (std::uint64_t rest = exponent; rest != 0; rest /= 2, square = square * square % h) {
            if (rest % 2 == 1) term = term * square % h;
          }
        }
        sum += term;
      });
      return sum;
    };

    std::vector<Polynomial> reduced;
    reduced.reserve(inner.size());
    for (const Terms& g : inner) reduced.push_back(substitute(g, {Polynomial(NTL::INIT_MONO, 1) % h}));
    const Polynomial result = substitute(f, reduced);
    ElementArray coefficients(ring, degree);
    for (long i = 0; i < degree; ++i) {
      ntl.write(words.data(), NTL::coeff(result, i));
      coefficients.store(words.data(), i);
    }
    return coefficients;
  });
}

}  // namespace mpeval::reference
