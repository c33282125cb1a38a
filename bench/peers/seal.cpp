// SEAL's residue number system: its batches on plain limbs, and its approximate base conversion.
#include "../peer.hpp"

#include <seal/util/rns.h>

namespace bench {
namespace {

using seal::util::RNSBase;

seal::MemoryPoolHandle pool() { return seal::MemoryManager::GetPool(); }
RNSBase base_of(const word& moduli) { return {{moduli.begin(), moduli.end()}, pool()}; }

// SEAL converts in place, so each pass starts with a copy.
class seal_batches final : public plain_contestant {
 public:
  explicit seal_batches(const workload& given)
      : plain_contestant(given),
        base_(base_of(work.moduli)),
        received_(as_rows(work)),
        inputs_(received_.size()) {
    for (std::size_t b = 0; b < words.size(); ++b)
      mpz_export(&inputs_[b * base_.size()], nullptr, -1, sizeof(u64), 0, 0,
                 work.numbers[b].backend().data());
  }

  void encode() override { base_.decompose_array((made_ = inputs_).data(), words.size(), pool()); }
  void decode() override { base_.compose_array((made_ = received_).data(), words.size(), pool()); }

  [[nodiscard]] word encoded(std::size_t b) const override {
    return column_of(made_, words.size(), b);
  }
  [[nodiscard]] mpz decoded(std::size_t b) const override {
    mpz x;
    mpz_import(x.backend().data(), base_.size(), -1, sizeof(u64), 0, 0, &made_[b * base_.size()]);
    return x;
  }

 private:
  RNSBase base_;
  word received_;
  word inputs_;
  word made_;
};

// The result is that of x + c N for a small c, which is what is checked.
std::function<void()> conversion(const workload& work, const word& to) {
  const auto converter =
      std::make_shared<seal::util::BaseConverter>(base_of(work.moduli), base_of(to), pool());
  const std::size_t count = work.words.size();
  const auto out = std::make_shared<word>(to.size() * count);
  auto run = [=, in = as_rows(work)] {
    converter->fast_convert_array({in.data(), count}, {out->data(), count}, pool());
  };
  run();
  for (std::size_t b = 0; b < count; ++b) {
    std::size_t c = 0;
    while (c < work.moduli.size() && (work.numbers[b] + c * work.amplitude) % to[0] != (*out)[b])
      ++c;
    if (c == work.moduli.size()) throw std::runtime_error("wrong result: SEAL");
  }
  return run;
}

const bool installed =
    (seal_conversion() = conversion) && install<seal_batches>("SEAL", SEAL_VERSION);

}  // namespace
}  // namespace bench
