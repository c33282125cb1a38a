#include "../support/command.hpp"

namespace test {
namespace {

class Run : public command_test {
 protected:
  Run() : primes_(lines_of(run("intcodes primes --count 40").out)) {}

  /// Runs a shell script as the job. Its prime is $1.
  [[nodiscard]] outcome run_job(const std::string& script, const std::string& options = "") const {
    write("job", script);
    return run("intcodes run --workers 2 " + options + " -- sh job {p}");
  }

  /// Shell text that waits for a condition, for at most a minute.
  static std::string await(const std::string& condition) {
    return "for i in $(seq 1200); do " + condition + " && break; sleep 0.05; done; ";
  }

  /// A condition: none of the processes in the file `pids` runs.
  const std::string none_runs_ =
      "! (for p in $(cat pids); do grep -s '^State:.[^Z]' /proc/$p/status; done | grep -q .)";
  std::vector<std::string> primes_;
};

TEST_F(Run, InvertsAMatrixWithPari) {
  write("matrix.gp", R"(n = 6; A = matrix(n, n, i, j, (i^(7*j) + 3*j) / (i + j + 40*i*j));
    show(B) = for(i = 1, n, for(j = 1, n, if(B[i,j], print(i, " ", j, " ", B[i,j]))));
)");
  const outcome own = run("echo 'show(A^-1)' | gp -qf matrix.gp");
  ASSERT_EQ(lines_of(own.out).size(), 36U) << "is pari-gp installed? " << own.err;

  // One prime crashes, one hangs, and one is unlucky. The seventh waits to be killed, once.
  write("job.gp", R"(\r matrix.gp
    p = eval(getenv("P")); write("asked", p); system("echo $PPID >> pids");
    if(p == )" + primes_[1] +
                      R"(, print("1 1 5"); system("kill -KILL $PPID"));
    if(p == )" + primes_[2] +
                      R"(, system("sleep 1000"));
    if(p == )" + primes_[3] +
                      R"(, A[1,1] += 1);
    if(p == )" + primes_[6] +
                      R"(, system("mkdir waits && sleep 1000"));
    show(lift(Mod(A, p)^-1)); quit
)");
  const std::string line =
      "intcodes run --workers 1 --timeout 3 --keep kept -- env P={p} gp -qf job.gp";
  const outcome first = run(line + " & " + await("[ -d waits ]") + "kill -KILL $!; " +
                            await(none_runs_) + none_runs_ + " && ls kept | wc -l; rm asked");
  EXPECT_EQ(first.out, "4\n") << first.err;
  EXPECT_PRED_FORMAT2(testing::IsSubstring, primes_[1] + ": it was ended by signal 9", first.err);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, primes_[2] + ": it outlasted --timeout", first.err);

  const outcome second = run(line);
  EXPECT_EQ(second.out, own.out) << second.err;
  EXPECT_EQ(second.status, 0);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "resuming from 4 replies", second.err);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, primes_[3] + " is wrong", second.err);
  expect_output("head -1 asked; rm asked", "", primes_[6] + '\n');
  expect_output("intcodes lift kept", "", own.out);
  expect_output(line + " && test ! -e asked", "", own.out);
}

TEST_F(Run, PassesArgumentsAsTheyAre) {
  expect_output(
      R"(intcodes run --bits 20 -- printf 'mod {p}\n%s -1\n%s 2\n%s {p}{p}\n%s 3' '[1,2]' '$HOME; *' zero --)",
      "", "[1,2] -1\n$HOME; * 2\n-- 3\n");
  expect_output("intcodes run -- true {p}", "", "");
  expect_output(R"(intcodes run -- printf 'MOD {p}\n5\n6\n')", "", "1 5\n2 6\n");
}

TEST_F(Run, ShowsAnErrorThatPariSurvives) {
  write("job.gp", "for(k = 1, 5, print(k, \" \", 2 / (k - 3)));\nquit\n");
  const outcome lax = run("intcodes run -- env P={p} gp -qf job.gp");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "impossible inverse", lax.err);
  const outcome strict = run("intcodes run -- env P={p} gp -qf -D recover=0 job.gp");
  EXPECT_EQ(strict.out, "");
  EXPECT_EQ(strict.status, 1);
}

TEST_F(Run, RefusesWhatCannotWork) {
  expect_refusal("intcodes run -- ./absent {p}", "", "./absent: cannot be started: No such file");
  expect_refusal("touch plain; intcodes run -- ./plain {p}", "", "Permission denied");
  expect_refusal("intcodes run -- echo 5", "", "has no {p}");
  expect_refusal("intcodes run echo {p}", "", "needs -- and then a command");
  expect_refusal("intcodes run --worker 2 -- echo {p}", "", "no option \"--worker\"");
  expect_refusal("intcodes run --timeout 0 -- echo {p}", "", "--timeout");
  expect_refusal("intcodes run -- printf 'x 1\\nx {p}\\n'", "",
                 "line 2: the key \"x\" is given twice");
  expect_refusal("intcodes run --workers 2 -- yes {p} y", "", "is no entry");
}

TEST_F(Run, EndsWithTheLastWordsOfACommandThatKeepsFailing) {
  for (const char* ending : {"echo x 1; exit 3", "exit 0"}) {
    const outcome got = run_job("seq 100000 >&2; echo out of luck >&2; " + std::string(ending));
    EXPECT_EQ(got.status, 1);
    EXPECT_EQ(got.out, "");
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "100000\nout of luck\n", got.err);
    EXPECT_LT(got.err.size(), 6000U);
  }
}

TEST_F(Run, GetsThroughNoiseAndFrequentFailures) {
  const outcome got =
      run_job("seq 100000 >&2; [ $(($1 % 3)) = 1 ] && echo x 1" + std::string(200, '0'));
  EXPECT_EQ(got.out, "x 1" + std::string(200, '0') + '\n') << got.err;
}

TEST_F(Run, TakesLongRepliesFromManyWorkers) {
  expect_output("intcodes run --workers 6 -- sh -c 'seq 70000' {p} | awk '$1 == $2' | wc -l", "",
                "70000\n");
}

TEST_F(Run, SaysWhatDoesNotSettle) {
  const outcome got = run_job("echo good 5; echo loose $(echo $1 | cksum | tr -d ' ')$1",
                              "--max-primes 12 --partial");
  EXPECT_EQ(got.status, 1);
  EXPECT_EQ(got.out, "good 5\n");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "1 of 2 entries is open: \"loose\"", got.err);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "no prime of 5 bits is left",
                      run_job("echo 1", "--bits 5").err);
}

TEST_F(Run, WaitsForOutputFromTheBackgroundButNotForADaemon) {
  EXPECT_EQ(run_job("echo x 1; (sleep 0.1; echo y 2) &").out, "x 1\ny 2\n");
  EXPECT_EQ(run_job("echo x 1; sleep 1000 & echo $! >> pids").out, "x 1\n");
  expect_output(none_runs_, "", "");
}

TEST_F(Run, LeavesNoChildBehind) {
  write("job",
        "trap '' TERM INT HUP; sleep 1000 & echo $! >> pids\n"
        "setsid sleep 1000 & echo $! >> pids; echo $$ >> pids; wait");
  const std::string start =
      ": > pids; env --default-signal intcodes run --workers 2 -- sh job {p} & " +
      await("[ $(wc -l < pids) = 6 ]");
  const std::string check = "; wait $!; echo $? $(wc -l < pids); " + none_runs_;
  expect_output(start + "kill -INT $!" + check, "", "130 6\n");
  expect_output(start + "kill -TERM $!" + check, "", "143 6\n");
  expect_output(start + "kill -KILL $!; " + await(none_runs_) + ':' + check, "", "137 6\n");
}

TEST_F(Run, KeepsOnlyWholeRepliesOfOneCommand) {
  const std::string script = "echo '#a b' -4; [ $1 != " + primes_[0] + " ] && echo 2 9";
  EXPECT_EQ(run_job(script, "--keep k").out, "#a b -4\n2 9\n");
  expect_output("test ! -e k/" + primes_[0] + ".txt && intcodes lift k/*", "", "#a b -4\n2 9\n");
  expect_refusal("intcodes run --keep k -- sh 'job {p}'", "", "another command");
  expect_refusal("flock k intcodes run --keep k -- sh job {p}", "", "another run is using");
  expect_refusal("intcodes run --keep . -- sh job {p}", "", "holds files that no run stored");
  expect_refusal("intcodes run --keep job -- sh job {p}", "", "cannot be made a folder");
  // The disk fills up in the middle of a reply.
  expect_refusal("trap '' XFSZ; ulimit -f 8; intcodes run --keep full -- sh -c 'seq 9999' {p}", "",
                 "cannot be written");
  expect_output("ls -A full", "", ".command\n");
}

}  // namespace
}  // namespace test
