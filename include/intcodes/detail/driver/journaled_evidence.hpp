// The replies of a computation, kept in step with its journal: the file from which a later run
// resumes. Each reply is written to the file before it is used. Without a journal among the
// options, this is just the `evidence`.
//
// A stored reply may be one of the faults that its own run allowed for. So the limits on liars and
// on unlucky primes are the largest of those given and those under which any reply was written.
// A run that has too few workers for that many liars cannot build on such replies. It takes the
// result from them if they settle it, and otherwise does without them. A run with bounds
// always does without those written under as_needed, since no proof can rest on them.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <intcodes/detail/driver/coprime_moduli.hpp>
#include <intcodes/detail/driver/evidence.hpp>
#include <intcodes/detail/driver/journal.hpp>
#include <intcodes/detail/limbs/share.hpp>

namespace intcodes::detail {

/// A copy has its own evidence, and writes to the same file.
class journaled_evidence {
 public:
  /// It starts with the replies in the journal. Of two there whose moduli share a factor, the first
  /// counts. `most_faulty` is the largest limit on liars with which the run can go on.
  journaled_evidence(const target& goal, const compute_options& options,
                     std::size_t most_faulty = SIZE_MAX)
      : known_(goal, options), on_reply_(options.on_reply) {
    if (!options.journal) return;
    file_ = share<journal>(*options.journal, goal);
    if (read_journal(most_faulty)) return;
    journaled_evidence all(goal, {.faulty = options.faulty,
                                  .unlucky = options.unlucky,
                                  .check_primes = options.check_primes});
    all.file_ = file_;
    file_->rewind();
    all.read_journal(SIZE_MAX);
    if (is_accepted(all.known_.settle(effort::thorough))) *this = std::move(all);
  }

  /// Takes the reply for a prime of the driver's own choice. Returns whether it is well formed. If
  /// not, it is not written, so a later run asks again.
  bool add(std::size_t worker, limb prime, std::vector<limb> words) {
    write(worker, prime, words);
    return keep(worker, prime, words);
  }

  /// Takes the reply for a modulus of the user's, and calls `sync`. If the modulus is refused or
  /// the disk fails, the evidence is as it was.
  void add_and_sync(std::size_t worker, limb modulus, std::vector<limb> words) {
    const bool prime = moduli_.require_new(modulus);
    write(worker, modulus, words);
    sync();
    moduli_.add(modulus, prime);
    keep(worker, modulus, words);
  }

  /// Notes that the job could not use the prime.
  void add_rejection(std::size_t worker, limb prime) {
    if (file_) file_->write(label_for(true, worker, prime), {});
  }

  /// Whether the prime divides the modulus of a reply.
  [[nodiscard]] bool is_taken(limb prime) const {
    return known_.has(prime) || moduli_.clash_with(prime, true) != 0;
  }

  /// Makes the journal survive a power cut, unless that was done a moment ago.
  void sync() {
    if (file_) file_->sync();
  }

  /// The same however recently, for the end of a run: it is the last chance to report a failed
  /// disk.
  void sync_now() {
    if (file_) file_->sync_now();
  }

  [[nodiscard]] evidence& known() { return known_; }
  [[nodiscard]] const evidence& known() const { return known_; }
  /// The primes that the job rejected in earlier runs, and those whose replies are not used.
  [[nodiscard]] const std::vector<limb>& rejected_earlier() const { return rejected_earlier_; }

 private:
  /// Takes the replies that were written under a limit of at most so many liars, and returns
  /// whether those were all.
  bool read_journal(std::size_t most_faulty) {
    bool all = true;
    journal::label about;
    for (std::vector<limb> words; file_->read(about, words); words = {}) {
      if (about.rejected || (about.as_needed && known_.goal().bounds)) {
        rejected_earlier_.push_back(about.prime);
      } else if (about.faulty > most_faulty) {
        all = false;
        rejected_earlier_.push_back(about.prime);
      } else if (const bool prime = is_prime(about.prime);
                 moduli_.clash_with(about.prime, prime) == 0) {
        known_.raise_limits(about.faulty, about.unlucky, about.as_needed);
        moduli_.add(about.prime, prime);
        keep(about.worker, about.prime, words);
      }
    }
    return all;
  }

  [[nodiscard]] journal::label label_for(bool rejected, std::size_t worker, limb prime) const {
    const fault_limits& limits = known_.limits();
    return {rejected, worker, prime, limits.faulty, limits.unlucky, limits.as_needed};
  }

  /// Puts the reply in order first.
  void write(std::size_t worker, limb prime, std::vector<limb>& words) {
    const target& goal = known_.goal();
    put_in_order(words, goal);
    if (file_ && flaw_in(words, goal.form, goal.width, prime).empty())
      file_->write(label_for(false, worker, prime), words);
  }

  bool keep(std::size_t worker, limb prime, limbs words) {
    if (!known_.add(worker, prime, words)) return false;
    if (on_reply_) on_reply_(worker, prime, words);
    return true;
  }

  evidence known_;
  coprime_moduli moduli_;  // those of the journal and of the user
  decltype(compute_options::on_reply) on_reply_;
  std::shared_ptr<journal> file_;
  std::vector<limb> rejected_earlier_;
};

}  // namespace intcodes::detail
