// FFLAS-FFPACK's rns_double, which turns a batch into a matrix product.
#include "../peer.hpp"

#include <fflas-ffpack/fflas/fflas.h>
#include <fflas-ffpack/field/rns-double.h>

namespace bench {
namespace {

class fflas_rns final : public plain_contestant {
 public:
  explicit fflas_rns(const workload& given)
      : plain_contestant(given),
        rns_(std::vector<double>(work.moduli.begin(), work.moduli.end())),
        count_(words.size()),
        inputs_(count_),
        outputs_(count_),
        received_(count_ * work.moduli.size()),
        made_(received_.size()) {
    for (std::size_t b = 0; b < count_; ++b)
      mpz_set(inputs_[b].get_mpz(), work.numbers[b].backend().data());
    for (std::size_t k = 0; k < received_.size(); ++k) {
      received_[k] = static_cast<double>(work.words[k % count_][k / count_]);
    }
  }

  void encode() override {
    rns_.init(1, count_, made_.data(), count_, inputs_.data(), count_,
              msb(work.amplitude) / 16 + 1);
  }

  void decode() override {
    rns_.convert(1, count_, 0, outputs_.data(), count_, received_.data(), count_);
  }

  [[nodiscard]] word encoded(std::size_t b) const override {
    word symbols;
    for (std::size_t k = b; k < made_.size(); k += count_)
      symbols.push_back(static_cast<u64>(made_[k]));
    return symbols;
  }

  // FFLAS lifts to the centred range.
  [[nodiscard]] mpz decoded(std::size_t b) const override {
    const mpz x(outputs_[b].get_mpz_const());
    return x < 0 ? mpz(x + work.amplitude) : x;
  }

 private:
  FFPACK::rns_double rns_;
  std::size_t count_;
  std::vector<Givaro::Integer> inputs_;
  std::vector<Givaro::Integer> outputs_;
  std::vector<double> received_;
  std::vector<double> made_;
};

const bool installed = install<fflas_rns>("FFLAS", __FFLASFFPACK_VERSION);

}  // namespace
}  // namespace bench
