// NTL's remainder and CRT structures, which its polynomial arithmetic uses.
#include "../peer.hpp"

#include <NTL/ZZ.h>
#include <NTL/version.h>

namespace bench {
namespace {

const word* moduli_in_setup = nullptr;  // NTL asks for moduli through a plain function
long modulus_at(long i) {
  return static_cast<long>((*moduli_in_setup)[static_cast<std::size_t>(i)]);
}

NTL::ZZ to_ntl(const mpz& x) {
  const auto* data = x.backend().data();
  return NTL::ZZFromBytes(reinterpret_cast<const unsigned char*>(mpz_limbs_read(data)),
                          static_cast<long>(mpz_size(data) * sizeof(mp_limb_t)));
}

class ntl_structures final : public plain_contestant {
 public:
  explicit ntl_structures(const workload& given)
      : plain_contestant(given),
        amplitude_(to_ntl(work.amplitude)),
        outputs_(words.size()),
        scaled_(work.moduli.size()) {
    const auto n = static_cast<long>(work.moduli.size());
    moduli_in_setup = &work.moduli;
    remainders_.init(n, amplitude_, modulus_at);
    crt_.init(n, amplitude_, modulus_at);
    for (long i = 0; i < n && !crt_.special(); ++i) {
      const long q = modulus_at(i);
      const NTL::ZZ cofactor = amplitude_ / q;
      const long inverse = NTL::InvMod(cofactor % q, q);
      crt_.insert(i, cofactor);
      terms_.push_back({q, inverse, NTL::PrepMulModPrecon(inverse, q), 1 / static_cast<double>(q)});
    }
    remainder_scratch_.fetch(remainders_);
    crt_scratch_.fetch(crt_);
    for (const mpz& x : work.numbers) inputs_.push_back(to_ntl(x));
  }

  void encode() override {
    for (std::size_t b = 0; b < words.size(); ++b) {
      remainders_.eval(reinterpret_cast<long*>(words[b].data()), inputs_[b], remainder_scratch_);
    }
  }

  void decode() override {
    for (std::size_t b = 0; b < words.size(); ++b) {
      const auto* residues = reinterpret_cast<const long*>(work.words[b].data());
      NTL::ZZ& x = outputs_[b];
      if (crt_.special()) {
        crt_.eval(x, residues, crt_scratch_);
      } else {
        double multiple = 1e-9;
        for (std::size_t i = 0; i < terms_.size(); ++i) {
          const term& t = terms_[i];
          scaled_[i] = NTL::MulModPrecon(residues[i], t.inverse, t.q, t.quotient);
          multiple += static_cast<double>(scaled_[i]) * t.reciprocal;
        }
        crt_.eval(x, scaled_.data(), crt_scratch_);
        NTL::MulSubFrom(x, amplitude_, static_cast<long>(multiple));
      }
      if (NTL::sign(x) < 0) x += amplitude_;
    }
  }

  [[nodiscard]] mpz decoded(std::size_t b) const override {
    std::vector<unsigned char> bytes(static_cast<std::size_t>(NTL::NumBytes(outputs_[b])));
    NTL::BytesFromZZ(bytes.data(), outputs_[b], static_cast<long>(bytes.size()));
    mpz x;
    mpz_import(x.backend().data(), bytes.size(), -1, 1, 0, 0, bytes.data());
    return x;
  }

 private:
  struct term {
    long q;
    long inverse;
    NTL::mulmod_precon_t quotient;
    double reciprocal;
  };

  NTL::ZZ amplitude_;
  std::vector<NTL::ZZ> inputs_;
  std::vector<NTL::ZZ> outputs_;
  std::vector<long> scaled_;
  std::vector<term> terms_;
  NTL::ZZ_RemStructAdapter remainders_;
  NTL::ZZ_CRTStructAdapter crt_;
  NTL::ZZ_TmpVecAdapter remainder_scratch_;
  NTL::ZZ_TmpVecAdapter crt_scratch_;
};

const bool installed = install<ntl_structures>("NTL", NTL_VERSION);

}  // namespace
}  // namespace bench
