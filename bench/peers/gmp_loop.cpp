// What a programmer writes with GMP alone: a remainder for each modulus, and a sum of cofactors.
#include "../peer.hpp"

namespace bench {
namespace {

class gmp_loop final : public plain_contestant {
 public:
  explicit gmp_loop(const workload& given) : plain_contestant(given) {
    for (const u64 q : work.moduli) {
      const mpz cofactor = work.amplitude / q;
      mpz inverse;
      mpz_invert(inverse.backend().data(), cofactor.backend().data(), mpz(q).backend().data());
      units_.emplace_back(cofactor * inverse);
    }
  }

  void encode() override {
    for (std::size_t b = 0; b < words.size(); ++b) {
      for (std::size_t i = 0; i < units_.size(); ++i) {
        words[b][i] = mpz_fdiv_ui(work.numbers[b].backend().data(), work.moduli[i]);
      }
    }
  }

  void decode() override {
    for (std::size_t b = 0; b < words.size(); ++b) {
      mpz_set_ui(sum_.backend().data(), 0);
      for (std::size_t i = 0; i < units_.size(); ++i) {
        mpz_addmul_ui(sum_.backend().data(), units_[i].backend().data(), work.words[b][i]);
      }
      mpz_tdiv_r(numbers[b].backend().data(), sum_.backend().data(),
                 work.amplitude.backend().data());
    }
  }

 private:
  std::vector<mpz> units_;
  mpz sum_;
};

const bool installed = install<gmp_loop>("GMP loop", gmp_version);

}  // namespace
}  // namespace bench
