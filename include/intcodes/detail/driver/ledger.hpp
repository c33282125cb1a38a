// The evidence, with its copy on disk.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/evidence.hpp>
#include <intcodes/detail/driver/journal.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

/// Failures and replies that are no residues are not written, so a later run asks again.
class ledger {
 public:
  struct rejection {
    std::size_t worker;
    limb prime;
  };

  /// It starts with what the journal holds.
  ledger(const target& goal, const compute_options& options)
      : known_(goal, options), width_(goal.width) {
    if (!options.journal) return;
    file_ = share<journal>(*options.journal, goal);
    for (journal::record next; file_->read(next);) {
      if (next.residues.empty()) {
        past_rejections_.push_back({next.worker, next.prime});
      } else if (!known_.has(next.prime)) {
        keep(next.worker, next.prime, std::move(next.residues));
      }
    }
  }

  /// Returns whether the reply is a list of residues.
  bool add(std::size_t worker, limb prime, std::vector<limb> residues) {
    if (file_ && flaw_in(residues, width_, prime).empty()) file_->write(worker, prime, residues);
    return keep(worker, prime, std::move(residues));
  }

  void add_rejection(std::size_t worker, limb prime) {
    if (file_) file_->write(worker, prime, {});
  }

  void sync() {
    if (file_) file_->sync();
  }

  [[nodiscard]] evidence& known() { return known_; }
  [[nodiscard]] const evidence& known() const { return known_; }
  /// Those of earlier runs.
  [[nodiscard]] const std::vector<rejection>& past_rejections() const { return past_rejections_; }

 private:
  bool keep(std::size_t worker, limb prime, std::vector<limb> residues) {
    const auto owner = std::make_shared<const std::vector<limb>>(std::move(residues));
    return known_.add(worker, prime, *owner, owner);
  }

  evidence known_;
  std::size_t width_;
  std::shared_ptr<journal> file_;
  std::vector<rejection> past_rejections_;
};

}  // namespace intcodes::detail
