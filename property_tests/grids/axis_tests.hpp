#pragma once

#include <set>

#include "algebra/grids/axis_transform.hpp"
#include "algebra/univariate/cosets.hpp"
#include "algebra/univariate/nodes.hpp"
#include "algebra/univariate/vandermonde.hpp"
#include "property_tests/properties.hpp"

namespace mpeval::testing {

inline bool is_slow(const RingSpec& ring) { return ring.is_extension() || ring.width() > 1; }

/// Up to `count` nodes that differ by units.
inline ElementList separate_nodes(const RingSpec& spec, size_t count, std::uint64_t seed) {
  const SharedArithmetic ring = make_arithmetic(spec, supported_isa());
  Source source(spec, Source::Style::edgy, seed);
  ElementList nodes;
  ElementList difference(spec.width());
  for (size_t tries = 0; tries < 3 * count && nodes.size() < count * spec.width(); ++tries) {
    const ElementList node = source.words(1);
    bool fits = true;
    for (size_t i = 0; i < nodes.size() && fits; i += spec.width()) {
      ring->subtract(difference.data(), node.data(), &nodes[i], 1);
      fits = spec.is_field ? !ring->is_zero(difference.data()) : ring->invert(difference.data(), difference.data());
    }
    if (fits) nodes.insert(nodes.end(), node.begin(), node.end());
  }
  return nodes;
}

/// Checks one axis against the reference, and back if there is a coefficient per node. Returns the methods that ran.
inline std::set<std::string> check_axis(const RingSpec& spec, Isa level, const ElementList& nodes, size_t coefficients,
                                        size_t fibres, AxisMethod method) {
  const SharedArithmetic ring = make_arithmetic(spec, level);
  const size_t count = nodes.size() / spec.width();
  Table box(spec, coefficients, fibres);
  Polynomials polynomials{spec, {}};
  Source source(spec, Source::Style::edgy, coefficients);
  for (size_t i = 0; i < fibres; ++i) {
    polynomials.members.emplace_back(Support::box({coefficients - 1}), source.elements(coefficients));
    box.store_column(words_of(*polynomials.members[i].coefficients).data(), i, 0, coefficients);
  }
  Table points(spec, count, 1);
  points.store_column(nodes.data(), 0, 0, count);
  const AxisJob job{.fibres = static_cast<double>(fibres), .method = method};
  const AxisMap forward = plan_evaluation(ring, nodes, coefficients, job).make();
  const ElementArray values = transform_axes(box.cells, {forward, AxisMap::identity(fibres)}, 2);
  if (values != reference::evaluate(polynomials, points).cells) return {"wrong values"};
  if (count != coefficients || find_clash(ring, nodes)) return {forward.method};
  const AxisMap backward = plan_interpolation(ring, nodes, job).make();
  if (transform_axes(values, {backward, AxisMap::identity(fibres)}, 2) != box.cells) return {"wrong coefficients"};
  return {forward.method, backward.method};
}

TEST(Axes, EveryMethodAgreesWithTheReferenceAndInverts) {
  check_property(
      [] {
        const Ring ring = draw_ring();
        const RingSpec& spec = Internals::core(ring);
        const size_t most = is_slow(spec) ? 20 : 100;
        const bool square = draw(0, 1) == 1;
        const size_t wanted = 1 + draw_size(most);
        const ElementList nodes = square ? separate_nodes(spec, wanted, draw(0, 99)) : draw_source(spec).words(wanted);
        const size_t coefficients = square ? nodes.size() / spec.width() : 1 + draw_size(most);
        const size_t fibres = 1 + draw_size(is_slow(spec) ? 2 : 35);
        const auto method = static_cast<AxisMethod>(draw(0, static_cast<size_t>(AxisMethod::tree)));
        RC_LOG() << ring.name() << ", " << nodes.size() / spec.width() << " nodes, " << coefficients << " by "
                 << fibres;
        RC_ASSERT(!check_axis(spec, draw_level(), nodes, coefficients, fibres, method).begin()->starts_with("wrong"));
      },
      2);
}

TEST(Axes, TreesTakeFibresOrBlocksAsLanes) {
  for (const char* name : {"998244353", "2^61-1", "Z/1000036000099"}) {
    const RingSpec spec = Internals::core(Ring::parse(name));
    for (const auto& [nodes, coefficients, fibres] : std::vector<std::array<size_t, 3>>{
             {700, 700, 1}, {100, 100, 70}, {1500, 70, 2}, {40, 900, 17}, {300, 40, 90}}) {
      EXPECT_EQ(check_axis(spec, supported_isa(), Source(spec, Source::Style::uniform, 1).words(nodes), coefficients,
                           fibres, AxisMethod::tree),
                std::set<std::string>{"subproduct tree"})
          << name << ", " << nodes << " nodes";
    }
  }
}

TEST(Axes, AGeometricSequenceOfNodesTakesOneProduct) {
  for (const char* name : {"998244353", "2^127-1", "GF(2^6)", "7"}) {
    const RingSpec spec = Internals::core(Ring::parse(name));
    const SharedArithmetic ring = make_arithmetic(spec, supported_isa());
    const ElementList first = first_elements(*ring, 6);
    const auto methods = [&](const ElementList& nodes, size_t coefficients, size_t fibres) {
      return check_axis(spec, supported_isa(), nodes, coefficients, fibres, AxisMethod::geometric);
    };
    for (const auto& [count, coefficients, fibres] :
         std::vector<std::array<size_t, 3>>{{3, 1, 1}, {40, 25, 17}, {40, 26, 2}, {5, 60, 33}, {64, 65, 16}}) {
      ElementList nodes = geometric_sequence(*ring, &first[5 * spec.width()], &first[3 * spec.width()], count);
      EXPECT_EQ(methods(nodes, coefficients, fibres), std::set<std::string>{"geometric"}) << name << ", " << count;
      std::fill(nodes.end() - spec.width(), nodes.end(), 0);
      const std::string other = *methods(nodes, coefficients, fibres).begin();
      EXPECT_TRUE(other != "geometric" && !other.starts_with("wrong")) << name << ", " << count << ": " << other;
    }
  }
}

TEST(Axes, AWholeFieldOfSmallCharacteristicTakesTheAdditiveTransform) {
  check_property([] {
    const auto& [name, p] = *rc::gen::element<std::pair<std::string, size_t>>(
        std::pair("GF(2^2)", 2), std::pair("GF(2^5)", 2), std::pair("GF(2^9)", 2), std::pair("GF(3^2)", 3),
        std::pair("GF(3^4)", 3), std::pair("GF(5^3)", 5), std::pair("GF(2)[a]/(a^4+a^3+a^2+a+1)", 2));
    const RingSpec spec = Internals::core(Ring::parse(name));
    const SharedArithmetic ring = make_arithmetic(spec, Isa::baseline);
    ElementList nodes = first_elements(*ring, ring->size());
    // With more coefficients than nodes, there is no interpolation, and the polynomial is first reduced.
    const size_t coefficients = p + 1 + draw_size(draw(0, 1) == 0 ? 20 : 170);
    RC_LOG() << name << ", " << coefficients << " coefficients";
    const auto is_additive = [&] {
      const auto methods = check_axis(spec, draw_level(), nodes, coefficients, draw(1, 3), AxisMethod::additive);
      RC_ASSERT(!methods.begin()->starts_with("wrong"));
      return methods.contains("additive Fourier");
    };
    RC_ASSERT(is_additive());
    std::swap_ranges(nodes.begin(), nodes.begin() + spec.width(), nodes.end() - spec.width());
    RC_ASSERT(!is_additive());
  });
}

TEST(Axes, CosetsOfRootsOfUnityGoThroughATransform) {
  struct Case {
    const char* ring;
    std::uint64_t generator;
    size_t order;
    const char* method;
  };
  for (const Case& test : {Case{"998244353", 3, 128, "Fourier"}, Case{"17", 3, 16, "Fourier"},
                           Case{"998244353", 3, 119, "Bluestein"}, Case{"2^64-2^32+1", 7, 64, "Bluestein"},
                           Case{"GF(2^6)", 2, 63, "Bluestein"}, Case{"GF(3^4)", 3, 20, "Bluestein"}}) {
    const RingSpec spec = Internals::core(Ring::parse(test.ring));
    const SharedArithmetic ring = make_arithmetic(spec, supported_isa());
    ElementList shift(spec.width());
    ElementList root(spec.width());
    ring->element_at(shift.data(), test.generator);
    ring->power(root.data(), shift.data(), (ring->size() - 1) / test.order);
    ElementList nodes = geometric_sequence(*ring, shift.data(), root.data(), test.order);
    std::swap_ranges(&nodes[0], &nodes[2 * spec.width()], &nodes[5 * spec.width()]);
    for (const size_t count : {test.order, test.order + 1}) {
      if (count > test.order) nodes.insert(nodes.begin() + 3 * spec.width(), spec.width(), 0);
      for (const auto& [coefficients, fibres] : {std::pair(count, 1), {count, 18}, {5, 3}, {2 * test.order + 3, 2}}) {
        EXPECT_EQ(check_axis(spec, supported_isa(), nodes, coefficients, fibres, AxisMethod::fourier),
                  std::set<std::string>{test.method})
            << test.ring << ", " << count << " nodes, " << coefficients << " by " << fibres;
      }
    }
    std::copy_n(nodes.begin(), spec.width(), nodes.end() - spec.width());
    EXPECT_FALSE(find_coset(*ring, nodes)) << test.ring << " with a node twice";
  }
}

TEST(Axes, ABoxOfMatricesIsTheirKroneckerProduct) {
  check_property([] {
    const RingSpec spec = Internals::core(draw_ring());
    const SharedArithmetic ring = make_arithmetic(spec, draw_level());
    const size_t width = spec.width();
    Source source = draw_source(spec);
    std::vector<ElementList> matrices;
    std::vector<AxisMap> maps;
    size_t size = 1;
    for (size_t room = is_slow(spec) ? 300 : 20000, axes = draw(1, 6); axes > 0; --axes) {
      const size_t inputs = 1 + draw_size(std::min<size_t>(room - 1, 40));
      const size_t outputs = draw(0, 1) == 0 ? inputs : 1 + draw_size(std::min<size_t>(room - 1, 40));
      matrices.push_back(source.words(inputs * outputs));
      maps.push_back(matrix_map(ring, outputs, inputs, matrices.back().data()));
      room /= std::max(inputs, outputs);
      size *= inputs;
    }
    ElementArray box = source.elements(size);
    ElementList expected = words_of(box);
    // Each step takes the first axis and makes it the last.
    for (size_t v = 0; v < maps.size(); ++v) {
      const size_t rest = expected.size() / width / maps[v].inputs;
      ElementList next(rest * maps[v].outputs * width);
      for (size_t i = 0; i < maps[v].outputs; ++i) {
        ElementList row(rest * width);
        for (size_t j = 0; j < maps[v].inputs; ++j) {
          ring->multiply_add(row.data(), &expected[j * rest * width],
                             single(&matrices[v][(i * maps[v].inputs + j) * width]), each(row.data()), rest);
        }
        copy_rows(&next[i * width], maps[v].outputs * width, row.data(), width, rest, width);
      }
      expected = next;
    }
    RC_ASSERT(words_of(transform_axes(box, maps, 3)) == expected);
    RC_ASSERT(words_of(transform_axes(std::move(box), maps, 1)) == expected);
  });
}

}  // namespace mpeval::testing
