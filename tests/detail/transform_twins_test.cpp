// Each vector build of the transforms, NEON among them, against the build on plain integers.
#include <cfenv>

#include <intcodes/detail/kernels/ntt.hpp>

#include "../support/support.hpp"

namespace test {
namespace {

namespace engine = ic::detail;

/// The three digits of each coefficient of a * b + b * b, modulo x^length - 1. The first b is
/// transformed beforehand.
word coefficients(const engine::ntt_shape& shape, const word& a, const word& b) {
  engine::stored_transform stored{shape, engine::aligned_limbs(3 * shape.values())};
  engine::convolve(std::array{engine::ntt_factor{b}}, shape, {stored.values.data(), shape.values()},
                   0, 0);
  word room(5 * shape.length);
  engine::convolve(std::array<engine::ntt_factor, 4>{{{a}, {b, &stored}, {b}, {b}}}, shape,
                   {room.data(), shape.length}, 0, shape.values());
  word digits;
  for (std::size_t k = 0; k < 3; ++k)
    std::copy_n(&room[k * shape.length], shape.values(), std::back_inserter(digits));
  return digits;
}

TEST(Transforms, GiveTheSameCoefficientsOnEveryWidthOfVector) {
  generator random(1);
  for (const std::size_t length : positions{128, 256, 512, 1024, 4096, 8192}) {
    for (const std::size_t quarters : positions{3, 4}) {
      // With three quarters the product must fit them; with four it wraps round.
      word a(quarters == 3 ? length / 2 + 1 : length, UINT64_MAX);
      word b(quarters == 3 ? length / 4 - 1 : length - 3);
      for (u64& limb : b) limb = length == 512 ? UINT64_MAX : random.next();
      const word expected = coefficients({length, quarters, 1}, a, b);
      on_all_kernels([&] {
        const engine::ntt_shape shape = engine::shape_of_transform(length, length / 4 * quarters);
        if (shape.lanes == 1) return;
        for (const int mode : {FE_UPWARD, FE_TONEAREST}) {
          std::fesetround(mode);
          EXPECT_EQ(coefficients(shape, a, b), expected) << length << ", " << quarters;
        }
      });
    }
  }
}

#if defined(__aarch64__) && INTCODES_HAS_EXTENSIONS && !defined(INTCODES_PORTABLE)
TEST(Transforms, TakeNeonOnArm) { EXPECT_EQ(engine::shape_of_transform(1024, 1024).lanes, 2U); }
#endif

}  // namespace
}  // namespace test
